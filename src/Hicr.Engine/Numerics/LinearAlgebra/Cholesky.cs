using System.Runtime.CompilerServices;

namespace Hicr.Engine.Numerics.LinearAlgebra;

/// <summary>
/// The lower triangular L with L·Lᵀ = A, for a symmetric A of which only the lower triangle is read.
/// The pivot of column j is A_jj − Σ_{k&lt;j} L_jk²: what the earlier columns leave unexplained of it.
/// </summary>
/// <remarks>
/// Math.NET's version throws on a pivot of 0, and schedules tasks that cost more than Ψ does on a small cohort.
/// Our matrices are small and often singular, so the caller says what to do with a small pivot.
/// </remarks>
internal sealed class Cholesky
{
    // Row i has i + 1 entries. A dropped column is all zeros.
    private readonly double[][] lower;

    private Cholesky(double[][] lower) => this.lower = lower;

    /// <summary>Given a column and its pivot, the pivot to use in its place. 0 drops the column.</summary>
    private delegate double PivotRule(int column, double pivot);

    public int Size => lower.Length;

    /// <summary>The first column that was dropped, or null if the matrix is positive definite.</summary>
    public int? FirstDropped
    {
        get
        {
            for (var column = 0; column < Size; column++)
            {
                if (IsDropped(column))
                    return column;
            }
            return null;
        }
    }

    /// <summary>Leaves out each column whose pivot is not above its floor, as R's Cox regression does.</summary>
    public static Cholesky DroppingSmallPivots(double[][] matrix, Func<int, double> floor) =>
        Factor(matrix, (column, pivot) => pivot > floor(column) ? pivot : 0);

    /// <summary>Raises each pivot to its floor, which gives the factor of a nearby positive definite matrix.</summary>
    public static Cholesky RaisingSmallPivots(double[][] matrix, Func<int, double> floor) =>
        Factor(matrix, (column, pivot) => Math.Max(pivot, floor(column)));

    public bool IsDropped(int column) => lower[column][column] == 0;

    /// <summary>A row of L, up to the diagonal.</summary>
    public ReadOnlySpan<double> Row(int row) => lower[row];

    /// <summary>A column of L, with the zeros above the diagonal.</summary>
    public double[] Column(int column)
    {
        var values = new double[Size];
        for (var row = column; row < Size; row++)
            values[row] = lower[row][column];
        return values;
    }

    /// <summary>The x with A·x = b over the columns kept. Its other entries are 0.</summary>
    public double[] Solve(ReadOnlySpan<double> b)
    {
        var x = b.ToArray();
        SolveInPlace(x);
        return x;
    }

    /// <summary>Replaces b by A⁻¹·b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SolveInPlace(Span<double> b)
    {
        SolveLowerInPlace(b);

        // Back substitution with Lᵀ, whose columns are the rows of L.
        for (var i = Size - 1; i >= 0; i--)
        {
            var row = lower[i];
            var solved = IsDropped(i) ? 0 : b[i] / row[i];
            b[i] = solved;
            for (var k = 0; k < i; k++)
                b[k] -= row[k] * solved;
        }
    }

    /// <summary>Replaces b by L⁻¹·b, by forward substitution.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SolveLowerInPlace(Span<double> b)
    {
        for (var i = 0; i < Size; i++)
        {
            var row = lower[i];
            var rest = b[i];
            for (var k = 0; k < i; k++)
                rest -= row[k] * b[k];
            b[i] = IsDropped(i) ? 0 : rest / row[i];
        }
    }

    /// <summary>A⁻¹ over the columns kept. The rows and columns of the others are 0.</summary>
    public double[][] Inverse()
    {
        var inverse = new double[Size][];
        for (var column = 0; column < Size; column++)
        {
            inverse[column] = new double[Size];
            inverse[column][column] = 1;
            SolveInPlace(inverse[column]);
        }
        return inverse;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Cholesky Factor(double[][] matrix, PivotRule pivotRule)
    {
        var lower = new double[matrix.Length][];
        for (var i = 0; i < matrix.Length; i++)
        {
            var row = new double[i + 1];
            lower[i] = row;
            for (var j = 0; j <= i; j++)
            {
                // L_ij·L_jj = A_ij − Σ_{k<j} L_ik·L_jk
                var above = lower[j];
                var rest = matrix[i][j];
                for (var k = 0; k < j; k++)
                    rest -= row[k] * above[k];

                if (j == i)
                    row[j] = Math.Sqrt(pivotRule(i, rest));
                else if (above[j] != 0)
                    row[j] = rest / above[j];
            }
        }
        return new Cholesky(lower);
    }
}
