using CsCheck;
using Hicr.Engine.Numerics.Simd;

namespace Hicr.Engine.Tests.Numerics.Simd;

/// <summary>The vector exponential and logarithm, against .NET's own.</summary>
public sealed unsafe class LanesTests
{
    [Fact]
    public void Exp_matches_the_library()
    {
        var arguments = Gen.OneOf(Gen.Double[-300, 200], Gen.Double[-1, 1]);
        arguments.Check(5000, x => Assert.Equal(1, Exp(x) / Math.Exp(x), 1e-15));
    }

    [Fact]
    public void Log_matches_the_library()
    {
        var arguments = Gen.OneOf(Gen.Double[-690, 690], Gen.Double[-1, 1]).Select(Math.Exp);
        arguments.Check(5000, x =>
        {
            var expected = Math.Log(x);
            Assert.Equal(expected, Log(x), 1e-15 * Math.Max(1, Math.Abs(expected)));
        });
    }

    [Fact]
    public void Exp_holds_its_argument_within_limits()
    {
        Assert.Equal(1, Exp(1e300) / Math.Exp(200), 1e-15);
        Assert.Equal(1, Exp(-1e300) / Math.Exp(-300), 1e-15);
    }

    private static double Exp(double x) => FirstLane(Lanes.Exp(Lanes256.Broadcast(x)));

    private static double Log(double x) => FirstLane(Lanes.Log(Lanes256.Broadcast(x)));

    private static double FirstLane(Lanes256 lanes)
    {
        var values = stackalloc double[Lanes.Count];
        lanes.Store(values);
        return values[0];
    }
}
