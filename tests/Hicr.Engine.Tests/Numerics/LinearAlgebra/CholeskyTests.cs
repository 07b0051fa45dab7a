using Hicr.Engine.Numerics.LinearAlgebra;

namespace Hicr.Engine.Tests.Numerics.LinearAlgebra;

/// <summary>Small matrices worked out by hand. Every number is exact in binary, so no tolerance is needed.</summary>
public sealed class CholeskyTests
{
    // The lower triangle of L·Lᵀ, where L has the rows (2), (1, 2) and (−1, 3, 1).
    private static readonly double[][] Regular =
    [
        [4],
        [2, 5],
        [-2, 5, 11],
    ];

    // The second column is half the first, so its pivot is 0. The other two make ((4, 2), (2, 5)).
    private static readonly double[][] Singular =
    [
        [4],
        [2, 1],
        [2, 1, 5],
    ];

    [Fact]
    public void The_factor_is_the_one_that_made_the_matrix()
    {
        var factor = Cholesky.DroppingSmallPivots(Regular, _ => 0);
        Assert.Null(factor.FirstDropped);
        Assert.Equal([2, 1, -1], factor.Column(0));
        Assert.Equal([0, 2, 3], factor.Column(1));
        Assert.Equal([-1, 3, 1], factor.Row(2).ToArray());
    }

    [Fact]
    public void Solving_undoes_a_product()
    {
        // A·(1, 2, 3) = (2, 27, 41), and L·(1, 2, 3) = (2, 5, 8).
        var factor = Cholesky.DroppingSmallPivots(Regular, _ => 0);
        Assert.Equal([1, 2, 3], factor.Solve([2, 27, 41]));

        double[] product = [2, 5, 8];
        factor.SolveLowerInPlace(product);
        Assert.Equal([1, 2, 3], product);
    }

    [Fact]
    public void The_inverse_is_the_cofactors_over_the_determinant()
    {
        var inverse = Cholesky.DroppingSmallPivots(Regular, _ => 0).Inverse();
        Assert.Equal([30 / 16.0, -32 / 16.0, 20 / 16.0], inverse[0]);
        Assert.Equal([-32 / 16.0, 40 / 16.0, -24 / 16.0], inverse[1]);
        Assert.Equal([20 / 16.0, -24 / 16.0, 16 / 16.0], inverse[2]);
    }

    [Fact]
    public void A_dropped_column_leaves_the_others_as_if_it_were_not_there()
    {
        var factor = Cholesky.DroppingSmallPivots(Singular, _ => 0);
        Assert.Equal(1, factor.FirstDropped);
        Assert.Equal([1, 0, 2], factor.Solve([8, 99, 12]));

        var inverse = factor.Inverse();
        Assert.Equal([5 / 16.0, 0, -2 / 16.0], inverse[0]);
        Assert.Equal([0, 0, 0], inverse[1]);
        Assert.Equal([-2 / 16.0, 0, 4 / 16.0], inverse[2]);
    }

    [Theory]
    [InlineData(0.99, null)]
    [InlineData(1.0, 2)]
    public void A_pivot_must_be_above_its_floor(double floor, int? firstDropped)
    {
        // The pivots are 4, 4 and 1.
        Assert.Equal(firstDropped, Cholesky.DroppingSmallPivots(Regular, _ => floor).FirstDropped);
    }

    [Fact]
    public void A_raised_pivot_adds_to_its_diagonal_entry_alone()
    {
        // With 1.25 in the place of the middle entry, A·(1, 2, 3) = (14, 7.5, 19).
        var factor = Cholesky.RaisingSmallPivots(Singular, _ => 0.25);
        Assert.Null(factor.FirstDropped);
        Assert.Equal([0, 0.5, 0], factor.Column(1));
        Assert.Equal([1, 2, 3], factor.Solve([14, 7.5, 19]));
    }
}
