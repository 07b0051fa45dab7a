using Hicr.Engine.Numerics.Optimisation;

namespace Hicr.Engine.Tests.Optimisation;

public sealed class OptimiserTests
{
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Both_find_the_end_of_Rosenbrocks_valley(bool byGradient)
    {
        var valley = new Function(
            (x, y) => 100 * Math.Pow(y - x * x, 2) + Math.Pow(1 - x, 2),
            (x, y) => [-400 * x * (y - x * x) - 2 * (1 - x), 200 * (y - x * x)]
        );
        var minimum = byGradient
            ? Lbfgs.Minimise(valley, [-1.2, 1], 1e-14)
            : new NelderMead(valley, RandomStreams.Create(1, "test"), 1e-14).Minimise([-1.2, 1], 0.5);
        Assert.Equal(StopReason.Converged, minimum.Stop);
        Assert.All(minimum.Point, value => Assert.Equal(1, value, 1e-5));
    }

    [Fact]
    public void A_gradient_that_lies_is_reported() =>
        Assert.Equal(
            StopReason.NoDescent,
            Lbfgs.Minimise(new Function((x, y) => x + y, (_, _) => [-1, -1]), [0, 0], 1e-9).Stop
        );

    private sealed class Function(Func<double, double, double> value, Func<double, double, double[]> slopes)
        : IObjective
    {
        public double[] Scales => [1, 1];

        public double Evaluate(ReadOnlySpan<double> point, Span<double> gradient)
        {
            slopes(point[0], point[1]).AsSpan(0, gradient.Length).CopyTo(gradient);
            return value(point[0], point[1]);
        }

        public Preconditioner Precondition(ReadOnlySpan<double> point) => new([1, 1], []);
    }
}
