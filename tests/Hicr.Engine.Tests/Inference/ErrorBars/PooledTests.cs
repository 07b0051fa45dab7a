using Hicr.Engine.Inference.ErrorBars;

namespace Hicr.Engine.Tests.Inference.ErrorBars;

public sealed class PooledTests
{
    [Fact]
    public void Three_estimates_pool_as_algebra_says()
    {
        // B = 1, so the total variance is 2 + 4/3, of which 2/5 is between. Then ν = 2/(2/5)² = 12.5.
        var pooled = Pooled.FromEstimates([1, 2, 3], within: 2);

        Assert.Equal(10.0 / 3, pooled.Variance, 1e-14);
        Assert.Equal(12.5, pooled.Degrees, 1e-12);
        Assert.Equal((2.0 / 3 + 2 / 15.5) / (5.0 / 3), pooled.MissingInformation, 1e-14);
    }

    // The quantiles are R's qt(0.975, ν), for ν = 4·(M − 1).
    [Theory]
    [InlineData(2, 2.77644510519779)]
    [InlineData(25, 1.98498431152246)]
    [InlineData(26, 1.98397151852355)]
    [InlineData(251, 1.96233908082641)]
    public void The_margin_is_Students(int imputations, double quantile) =>
        Assert.Equal(quantile, new Pooled(Within: 0.5, Between: 0.5, imputations).Margin, 1e-7);
}
