namespace Hicr.Engine.Numerics.LinearAlgebra;

/// <summary>A Cholesky factor that, unlike Math.NET's, passes over a column that the earlier ones determine, as R's Cox regression does.</summary>
internal sealed class Cholesky
{
    private readonly double[][] lower;

    /// <summary>Factors a symmetric matrix. A column is dropped if its pivot is not above its floor.</summary>
    public Cholesky(double[][] matrix, Func<int, double> floor)
    {
        lower = Array.ConvertAll(matrix, _ => new double[matrix.Length]);
        for (var j = 0; j < matrix.Length; j++)
        {
            var pivot = matrix[j][j] - Vectors.Dot(lower[j].AsSpan(0, j), lower[j]);
            if (!(pivot > floor(j)))
                continue;
            lower[j][j] = Math.Sqrt(pivot);
            for (var i = j + 1; i < matrix.Length; i++)
                lower[i][j] = (matrix[i][j] - Vectors.Dot(lower[i].AsSpan(0, j), lower[j])) / lower[j][j];
        }
    }

    public bool IsDropped(int column) => lower[column][column] == 0;

    public double[] Column(int column) => Array.ConvertAll(lower, row => row[column]);

    /// <summary>Solves the system over the columns kept. The others get 0.</summary>
    public double[] Solve(double[] right)
    {
        var x = new double[right.Length];
        for (var j = 0; j < x.Length; j++)
            x[j] = IsDropped(j) ? 0 : (right[j] - Vectors.Dot(lower[j].AsSpan(0, j), x)) / lower[j][j];
        for (var j = x.Length - 1; j >= 0; j--)
        {
            x[j] = IsDropped(j) ? 0 : x[j] / lower[j][j];
            Vectors.AddScaled(lower[j].AsSpan(0, j), -x[j], x);
        }

        return x;
    }

    public double[] InverseColumn(int column)
    {
        var unit = new double[lower.Length];
        unit[column] = 1;
        return Solve(unit);
    }
}
