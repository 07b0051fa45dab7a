using Hicr.Engine.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra;

namespace Hicr.Engine.Tests.Numerics.LinearAlgebra;

public sealed class ArrowheadTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(3)]
    public void It_solves_the_sum_of_its_parts_as_a_dense_matrix_would(int shared)
    {
        int[][] own =
        [
            [3, 4],
            [5],
            [8, 6, 7],
        ];
        var dense = Matrix<double>.Build.DenseDiagonal(9, 9, i => i >= shared && i < 3 ? 1 : 0);
        List<Submatrix> parts = [];
        foreach (var (seed, places) in own.Index())
        {
            int[] coordinates = [.. Enumerable.Range(0, shared), .. places];
            var part = Matrix<double>.Build.RandomPositiveDefinite(coordinates.Length, seed);
            parts.Add(new Submatrix(coordinates, part.ToRowArrays()));
            foreach (var (a, b, value) in part.EnumerateIndexed())
                dense[coordinates[a], coordinates[b]] += value;
        }

        var vector = Vector<double>.Build.Random(9, seed: 1);
        var solved = vector.ToArray();
        new Arrowhead(parts, shared, matrix => Cholesky.DroppingSmallPivots(matrix, _ => 0)).SolveInPlace(solved);

        Assert.Equal(dense.Solve(vector), solved, (x, y) => Math.Abs(x - y) < 1e-8 * (1 + Math.Abs(x)));
    }
}
