using System.Runtime.CompilerServices;
using Hicr.Engine.Numerics.LinearAlgebra;
using Hicr.Engine.Numerics.Simd;

namespace Hicr.Engine.Numerics.Optimisation;

/// <summary>The curvature among some coordinates of a point, as a sum of submatrices.</summary>
/// <param name="Parts">They all begin with the same coordinates, and have no others in common.</param>
/// <param name="Shared">How many those are. It does not matter if there is only one part.</param>
internal sealed record CurvatureBlock(IReadOnlyList<Submatrix> Parts, int Shared = 0);

/// <summary>A rough, block-diagonal curvature M, factorised so that M⁻¹·v is cheap.</summary>
internal sealed class Preconditioner
{
    // A pivot lost to rounding is raised to this share of its diagonal, since only a rough curvature is needed.
    private const double LeastPivotShare = 1e-12;

    private readonly double[] diagonal;
    private readonly List<(int[] Coordinates, Cholesky Factor)> blocks = [];
    private readonly List<Arrowhead> arrowheads = [];
    private readonly double[] scratch;

    /// <param name="diagonal">The curvature of the coordinates that are in no block. It is taken over.</param>
    /// <param name="curvatures">The blocks, which must not overlap.</param>
    public Preconditioner(double[] diagonal, IEnumerable<CurvatureBlock> curvatures)
    {
        this.diagonal = diagonal;
        scratch = new double[diagonal.Length];
        foreach (var (parts, shared) in curvatures)
        {
            if (parts is [var only])
                blocks.Add((only.Coordinates, Factorise(only.Matrix)));
            else
                arrowheads.Add(new Arrowhead(parts, shared, Factorise));

            foreach (var part in parts)
            {
                foreach (var coordinate in part.Coordinates)
                    diagonal[coordinate] = 1;
            }
        }
    }

    /// <summary>Replaces v by M⁻¹·v.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Solve(double[] vector)
    {
        for (var i = 0; i < vector.Length; i++)
            vector[i] /= diagonal[i];

        foreach (var (coordinates, factor) in blocks)
        {
            var part = scratch.AsSpan(0, coordinates.Length);
            for (var a = 0; a < coordinates.Length; a++)
                part[a] = vector[coordinates[a]];
            factor.SolveInPlace(part);
            for (var a = 0; a < coordinates.Length; a++)
                vector[coordinates[a]] = part[a];
        }

        foreach (var arrowhead in arrowheads)
            arrowhead.SolveInPlace(vector);
    }

    private static Cholesky Factorise(double[][] matrix) =>
        Cholesky.RaisingSmallPivots(matrix, column => LeastPivotShare * matrix[column][column]);
}
