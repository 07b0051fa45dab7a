namespace Hicr.Engine.Numerics.AutoDiff;

/// <summary>Small lower triangular matrices of variables, in which row i has i + 1 entries.</summary>
internal static class LowerTriangular
{
    /// <summary>The matrix with the given entry at each (row, column).</summary>
    public static Variable[][] Build(int size, Func<int, int, Variable> entry)
    {
        var lower = Allocate(size);
        for (var i = 0; i < size; i++)
        {
            for (var j = 0; j <= i; j++)
                lower[i][j] = entry(i, j);
        }
        return lower;
    }

    /// <summary>A column, from the diagonal down.</summary>
    public static Variable[] Column(this Variable[][] lower, int column) => lower.Column(column, firstRow: column);

    /// <summary>L·x.</summary>
    public static Variable[] Times(this Variable[][] lower, Variable[] x) =>
        Array.ConvertAll(lower, row => Variable.Dot(row, x));

    /// <summary>A·B.</summary>
    public static Variable[][] Times(this Variable[][] a, Variable[][] b) =>
        Build(a.Length, (i, j) => Variable.Dot(a[i][j..], b.Column(j)));

    /// <summary>Lᵀ·x.</summary>
    public static Variable[] TransposeTimes(this Variable[][] lower, Variable[] x)
    {
        var product = new Variable[x.Length];
        for (var j = 0; j < x.Length; j++)
            product[j] = Variable.Dot(lower.Column(j), x[j..]);
        return product;
    }

    /// <summary>Entry (i, j) of Aᵀ·B, for j ≤ i.</summary>
    public static Variable CrossProduct(Variable[][] a, Variable[][] b, int i, int j) =>
        Variable.Dot(a.Column(i), b.Column(j, firstRow: i));

    /// <summary>
    /// The L for which L·Lᵀ is the symmetric matrix A whose lower half is given. No pivot falls below
    /// <paramref name="leastPivot"/>.
    /// </summary>
    public static Variable[][] Cholesky(this Variable[][] matrix, double leastPivot)
    {
        var lower = Allocate(matrix.Length);
        for (var i = 0; i < matrix.Length; i++)
        {
            for (var j = 0; j <= i; j++)
            {
                // L_ij·L_jj = A_ij − Σ_{k<j} L_ik·L_jk
                var rest = matrix[i][j];
                if (j > 0)
                    rest -= Variable.Dot(lower[i][..j], lower[j][..j]);

                if (j == i)
                    lower[i][j] = rest.Clamp(leastPivot, double.MaxValue).Sqrt();
                else
                    lower[i][j] = rest / lower[j][j];
            }
        }
        return lower;
    }

    /// <summary>M = L⁻¹, by forward substitution: M_ii = 1/L_ii, and M_ij = −M_ii·Σ_{j≤k&lt;i} L_ik·M_kj.</summary>
    public static Variable[][] Inverse(this Variable[][] lower)
    {
        var inverse = Allocate(lower.Length);
        for (var i = 0; i < lower.Length; i++)
        {
            inverse[i][i] = 1 / lower[i][i];
            for (var j = 0; j < i; j++)
                inverse[i][j] = -Variable.Dot(lower[i][j..i], inverse[..i].Column(j)) * inverse[i][i];
        }
        return inverse;
    }

    /// <summary>The mirror image in the anti-diagonal, which turns L·Lᵀ into Lᵀ·L.</summary>
    public static Variable[][] Mirrored(this Variable[][] lower)
    {
        var last = lower.Length - 1;
        return Build(lower.Length, (i, j) => lower[last - j][last - i]);
    }

    private static Variable[] Column(this Variable[][] lower, int column, int firstRow) =>
        Array.ConvertAll(lower[firstRow..], row => row[column]);

    private static Variable[][] Allocate(int size)
    {
        var lower = new Variable[size][];
        for (var i = 0; i < size; i++)
            lower[i] = new Variable[i + 1];
        return lower;
    }
}
