using Hicr.Engine.Numerics.Optimisation;

namespace Hicr.Engine.Tests.Numerics.Optimisation;

/// <summary>Where the optimisers stop on functions of two variables, and the reasons that they give.</summary>
public sealed class OptimiserTests
{
    // Rosenbrock's valley, whose minimum is 0 at (1, 1).
    private static readonly Function Valley = new(
        (x, y) => 100 * Math.Pow(y - x * x, 2) + Math.Pow(1 - x, 2),
        (x, y) => [-400 * x * (y - x * x) - 2 * (1 - x), 200 * (y - x * x)]
    );

    private static readonly double[] Start = [-1.2, 1];

    [Fact]
    public void Lbfgs_finds_the_end_of_the_valley() => AssertConverged(Lbfgs.Minimise(Valley, Start, 1e-14));

    [Fact]
    public void Nelder_Mead_finds_the_end_of_the_valley()
    {
        var search = new NelderMead(Valley, RandomStreams.Create(1, "test"), 1e-14);
        AssertConverged(search.Minimise(Start, firstKick: 0.5));
    }

    [Fact]
    public void A_descent_that_cannot_beat_its_bar_is_abandoned()
    {
        var minimum = Lbfgs.Minimise(Valley, Start, 1e-14, bar: -100);
        Assert.True(minimum.Value > 1, "It should have stopped well short of the minimum.");
        Assert.Equal(StopReason.Abandoned, minimum.Stop);
    }

    [Fact]
    public void A_descent_that_beats_its_bar_converges() =>
        AssertConverged(Lbfgs.Minimise(Valley, Start, 1e-14, bar: 10));

    [Fact]
    public void A_descent_that_is_at_the_minimum_has_converged_whatever_its_bar() =>
        AssertConverged(Lbfgs.Minimise(Valley, [1 + 1e-9, 1], 1e-9, bar: -100));

    [Fact]
    public void A_gradient_that_lies_is_reported()
    {
        var plane = new Function((x, y) => x + y, (_, _) => [-1, -1]);
        Assert.Equal(StopReason.NoDescent, Lbfgs.Minimise(plane, [0, 0], 1e-9).Stop);
    }

    private static void AssertConverged(Minimum minimum)
    {
        Assert.Equal(StopReason.Converged, minimum.Stop);
        Assert.All(minimum.Point, coordinate => Assert.Equal(1, coordinate, 1e-5));
    }

    /// <summary>An objective in (x, y), whose preconditioner does nothing.</summary>
    private sealed class Function(Func<double, double, double> valueAt, Func<double, double, double[]> gradientAt)
        : IObjective
    {
        public double[] Scales => [1, 1];

        public double Evaluate(ReadOnlySpan<double> point, Span<double> gradient)
        {
            if (!gradient.IsEmpty)
                gradientAt(point[0], point[1]).CopyTo(gradient);
            return valueAt(point[0], point[1]);
        }

        public Preconditioner Precondition(ReadOnlySpan<double> point) => new([1, 1], []);
    }
}
