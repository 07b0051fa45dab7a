using CsCheck;
using Hicr.Engine.Numerics.Simd;

namespace Hicr.Engine.Tests.Vectors;

public sealed unsafe class LanesTests
{
    [Fact]
    public void Exp_matches_the_library() =>
        Gen.OneOf(Gen.Double[-300, 200], Gen.Double[-1, 1])
            .Check(5000, x => Assert.Equal(1, First(Lanes.Exp(Lanes256.Broadcast(x))) / Math.Exp(x), 1e-15));

    [Fact]
    public void Log_matches_the_library() =>
        Gen.OneOf(Gen.Double[-690, 690], Gen.Double[-1, 1])
            .Select(Math.Exp)
            .Check(5000, x =>
                Assert.Equal(
                    Math.Log(x),
                    First(Lanes.Log(Lanes256.Broadcast(x))),
                    1e-15 * Math.Max(1, Math.Abs(Math.Log(x)))
                )
            );

    [Fact]
    public void Exp_holds_its_argument_within_limits()
    {
        Assert.Equal(1, First(Lanes.Exp(Lanes256.Broadcast(1e300))) / Math.Exp(200), 1e-15);
        Assert.Equal(1, First(Lanes.Exp(Lanes256.Broadcast(-1e300))) / Math.Exp(-300), 1e-15);
    }

    private static double First(Lanes256 lanes)
    {
        var values = stackalloc double[Lanes.Count];
        lanes.Store(values);
        return values[0];
    }
}
