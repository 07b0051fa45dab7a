namespace Hicr.Engine.Numerics.AutoDiff;

/// <summary>Small lower triangular matrices of terms, in which row i has i + 1 entries.</summary>
internal static class Triangles
{
    public static Term[][] Build(int size, Func<int, int, Term> entry) =>
        [.. Enumerable.Range(0, size).Select(i => Enumerable.Range(0, i + 1).Select(j => entry(i, j)).ToArray())];

    /// <summary>Column j, from row <paramref name="from"/> down.</summary>
    public static IEnumerable<Term> Column(this Term[][] lower, int j, int from) => lower[from..].Select(row => row[j]);

    /// <summary>L·x.</summary>
    public static Term[] Times(this Term[][] lower, Term[] x) => [.. lower.Select(row => Term.Dot(row, x))];

    /// <summary>Lᵀ·x.</summary>
    public static Term[] TransposeTimes(this Term[][] lower, Term[] x) =>
        [.. x.Select((_, j) => Term.Dot(lower.Column(j, j), x[j..]))];

    /// <summary>L with L·Lᵀ equal to the symmetric matrix whose lower half is given. No pivot falls below <paramref name="leastPivot"/>.</summary>
    public static Term[][] Cholesky(this Term[][] matrix, double leastPivot)
    {
        var lower = Array.ConvertAll(matrix, row => new Term[row.Length]);
        for (var i = 0; i < matrix.Length; i++)
        {
            for (var j = 0; j <= i; j++)
            {
                var rest = j == 0 ? matrix[i][j] : matrix[i][j] - Term.Dot(lower[i][..j], lower[j]);
                lower[i][j] = j < i ? rest / lower[j][j] : rest.Clamp(leastPivot, double.MaxValue).Sqrt();
            }
        }

        return lower;
    }

    public static Term[][] Inverse(this Term[][] lower)
    {
        var inverse = Array.ConvertAll(lower, row => new Term[row.Length]);
        for (var i = 0; i < lower.Length; i++)
        {
            inverse[i][i] = 1 / lower[i][i];
            for (var j = 0; j < i; j++)
                inverse[i][j] = -1 * Term.Dot(lower[i][j..i], inverse.Column(j, j)) * inverse[i][i];
        }

        return inverse;
    }

    /// <summary>The mirror image in the other diagonal, which turns L·Lᵀ into Lᵀ·L.</summary>
    public static Term[][] Mirrored(this Term[][] lower) =>
        Build(lower.Length, (i, j) => lower[^(j + 1)][lower.Length - 1 - i]);
}
