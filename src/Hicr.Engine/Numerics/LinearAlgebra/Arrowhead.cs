namespace Hicr.Engine.Numerics.LinearAlgebra;

/// <summary>A symmetric matrix among some coordinates of a vector, in their order.</summary>
internal sealed record Submatrix(int[] Coordinates, double[][] Matrix);

/// <summary>
/// A sum of positive definite submatrices that all begin with the same few coordinates, and have no others in common.
/// It is solved by eliminating each one's own coordinates, so the work grows only as their number does.
/// </summary>
/// <remarks>
/// With A for a part's own corner and B for its border with the shared coordinates, those have the Schur complement
/// Σ (shared corner − Bᵀ·A⁻¹·B).
/// </remarks>
internal sealed class Arrowhead
{
    private readonly int[] shared;
    private readonly Cholesky schurComplement;
    private readonly List<Part> parts = [];
    private readonly double[] sharedValues;
    private readonly double[] ownValues;

    /// <param name="submatrices">The summands.</param>
    /// <param name="sharedCount">How many coordinates they share.</param>
    /// <param name="factorise">Gives a Cholesky factor, in spite of rounding.</param>
    public Arrowhead(IReadOnlyList<Submatrix> submatrices, int sharedCount, Func<double[][], Cholesky> factorise)
    {
        shared = submatrices[0].Coordinates[..sharedCount];
        var complement = Vectors.Zeros(sharedCount, sharedCount);
        foreach (var (coordinates, matrix) in submatrices)
        {
            var corner = factorise(Array.ConvertAll(matrix[sharedCount..], row => row[sharedCount..]));
            var solvedBorder = new double[sharedCount][];
            for (var a = 0; a < sharedCount; a++)
            {
                var border = matrix[a].AsSpan(sharedCount);
                solvedBorder[a] = corner.Solve(border);
                for (var b = 0; b <= a; b++)
                    complement[a][b] += matrix[a][b] - Vectors.Dot(border, solvedBorder[b]);
            }

            parts.Add(new Part(coordinates[sharedCount..], corner, solvedBorder));
        }

        schurComplement = factorise(complement);
        sharedValues = new double[sharedCount];
        ownValues = new double[parts.Max(part => part.Coordinates.Length)];
    }

    /// <summary>
    /// Replaces the vector's values at the matrix's coordinates by the solution for them. For one thread.
    /// </summary>
    public void SolveInPlace(double[] vector)
    {
        Gather(vector, shared, sharedValues);
        foreach (var part in parts)
        {
            var own = Gather(vector, part.Coordinates, ownValues);
            for (var a = 0; a < shared.Length; a++)
                sharedValues[a] -= Vectors.Dot(own, part.SolvedBorder[a]);
        }

        schurComplement.SolveInPlace(sharedValues);
        Scatter(sharedValues, shared, vector);
        foreach (var part in parts)
        {
            var own = Gather(vector, part.Coordinates, ownValues);
            part.Corner.SolveInPlace(own);
            for (var a = 0; a < shared.Length; a++)
                Vectors.AddScaled(part.SolvedBorder[a], -sharedValues[a], own);
            Scatter(own, part.Coordinates, vector);
        }
    }

    private static Span<double> Gather(double[] vector, int[] coordinates, double[] room)
    {
        for (var a = 0; a < coordinates.Length; a++)
            room[a] = vector[coordinates[a]];
        return room.AsSpan(0, coordinates.Length);
    }

    private static void Scatter(ReadOnlySpan<double> values, int[] coordinates, double[] vector)
    {
        for (var a = 0; a < coordinates.Length; a++)
            vector[coordinates[a]] = values[a];
    }

    /// <summary>A summand's own coordinates, the factor of A, and the columns of A⁻¹·B.</summary>
    private sealed record Part(int[] Coordinates, Cholesky Corner, double[][] SolvedBorder);
}
