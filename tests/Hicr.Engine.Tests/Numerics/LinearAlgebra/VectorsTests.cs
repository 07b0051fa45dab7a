using Hicr.Engine.Numerics.LinearAlgebra;

namespace Hicr.Engine.Tests.Numerics.LinearAlgebra;

/// <summary>
/// Sums of whole numbers, which are exact in any order. The later arguments are longer than the first, and what lies
/// beyond its length must be neither used nor changed.
/// </summary>
public sealed class VectorsTests
{
    private const int MaxLength = 40;
    private const int Extra = 5;

    [Fact]
    public void Dot_gives_the_sum_of_squares_at_every_length()
    {
        for (var n = 0; n <= MaxLength; n++)
            Assert.Equal(SumOfSquares(n), Vectors.Dot(OneTo(n), OneTo(n + Extra)));
    }

    [Fact]
    public void AddScaled_adds_a_multiple_at_every_length()
    {
        for (var n = 0; n <= MaxLength; n++)
        {
            var sums = OneTo(n + Extra);
            Vectors.AddScaled(OneTo(n), 2, sums);
            Assert.Equal(OneTo(n + Extra).Select(i => i <= n ? 3 * i : i), sums);
        }
    }

    [Fact]
    public void Multiply_gives_the_products_at_every_length()
    {
        for (var n = 0; n <= MaxLength; n++)
        {
            var products = new double[n + Extra];
            var negatives = Array.ConvertAll(OneTo(n + Extra), i => -i);
            Vectors.Multiply(OneTo(n), negatives, products);
            Assert.Equal(OneTo(n + Extra).Select(i => i <= n ? -i * i : 0), products);
        }
    }

    [Fact]
    public void Gram_gives_the_sums_of_powers_over_several_blocks_of_rows()
    {
        // With the columns 1 and i, and the weights i, the entries are Σ i, Σ i², and Σ i³ = (Σ i)².
        for (var n = 0; n <= 300; n++)
        {
            var gram = Vectors.Gram([Vectors.Filled(n, 1), OneTo(n)], OneTo(n));
            var sum = n * (n + 1) / 2.0;
            Assert.Equal([sum, SumOfSquares(n)], gram[0]);
            Assert.Equal([SumOfSquares(n), sum * sum], gram[1]);
        }
    }

    private static double[] OneTo(int n) => [.. Enumerable.Range(1, n).Select(i => (double)i)];

    private static double SumOfSquares(int n) => n * (n + 1) * (2 * n + 1) / 6.0;
}
