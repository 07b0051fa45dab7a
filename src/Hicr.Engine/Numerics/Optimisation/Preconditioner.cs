using System.Runtime.CompilerServices;
using Hicr.Engine.Numerics.Simd;

namespace Hicr.Engine.Numerics.Optimisation;

/// <summary>
/// A block-diagonal curvature, factorised. It is rebuilt every few steps and applied twice in each, where MathNet's
/// Cholesky, which allocates and schedules tasks, would cost more than Ψ itself on a small cohort.
/// </summary>
internal sealed class Preconditioner
{
    private readonly double[] diagonal;
    private readonly List<(int[] Indices, double[,] Matrix)> blocks;
    private readonly double[] scratch;

    /// <summary>The blocks are taken over, and replace the diagonal for their coordinates.</summary>
    public Preconditioner(double[] diagonal, List<(int[] Indices, double[,] Matrix)> blocks)
    {
        this.diagonal = diagonal;
        this.blocks = blocks;
        scratch = new double[diagonal.Length];
        foreach (var (indices, matrix) in blocks)
        {
            Factorise(matrix, indices.Length);
            foreach (var index in indices)
                diagonal[index] = 1;
        }
    }

    /// <summary>Multiplies a vector by the inverse, in place.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Solve(double[] vector)
    {
        for (var i = 0; i < vector.Length; i++)
            vector[i] /= diagonal[i];
        foreach (var (indices, lower) in blocks)
        {
            for (var a = 0; a < indices.Length; a++)
            {
                var sum = vector[indices[a]];
                for (var b = 0; b < a; b++)
                    sum -= lower[a, b] * scratch[b];
                scratch[a] = sum / lower[a, a];
            }

            for (var a = indices.Length - 1; a >= 0; a--)
            {
                var solved = vector[indices[a]] = scratch[a] / lower[a, a];
                for (var b = 0; b < a; b++)
                    scratch[b] -= lower[a, b] * solved;
            }
        }
    }

    [MethodImpl(Lanes.Hot)]
    private static void Factorise(double[,] matrix, int size)
    {
        for (var a = 0; a < size; a++)
        {
            for (var b = 0; b <= a; b++)
            {
                var sum = matrix[a, b];
                for (var c = 0; c < b; c++)
                    sum -= matrix[a, c] * matrix[b, c];
                // A pivot lost to rounding is raised, since only a rough curvature is needed.
                matrix[a, b] = b < a ? sum / matrix[b, b] : Math.Sqrt(Math.Max(sum, 1e-12 * matrix[a, a]));
            }
        }
    }
}
