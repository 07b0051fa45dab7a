using Hicr.Engine.Analyses.Results;
using Hicr.Engine.Analyses.Sweep;
using Hicr.Engine.Frame.BaseHazards;
using Hicr.Engine.Inference.ErrorBars;
using Hicr.Engine.Inference.Search;
using Hicr.Engine.Numerics.Optimisation;
using Hicr.Testing;

namespace Hicr.Engine.Tests.Results;

public sealed class FitWarningsTests
{
    private static readonly AnalysisResult Sound = Plans
        .Fit(
            Simulated.TableOneB(1000, 1),
            new()
            {
                Classes = [2],
                Knots = [1],
                Baselines = [Baseline.Even],
                Restarts = 6,
            }
        )
        .Result;

    [Fact]
    public void A_sound_fit_has_none() => Assert.Empty(Codes(Sound.Best));

    [Fact]
    public void Each_doubt_has_its_own_code()
    {
        Assert.Equal(["grid-edge"], Codes(Sound.Best, Sound.Settings with { Classes = [1, 2] }));
        Assert.Equal(["grid-edge"], Codes(Sound.Best, Sound.Settings with { Knots = [0, 1] }));
        Assert.Equal(["single-start"], Codes(Sound.Best with { RestartsAtBest = 1 }));
        Assert.Equal(
            ["not-converged"],
            Codes(Sound.Best with { Converged = false, StopReason = StopReason.EvaluationLimit })
        );
        Assert.Equal(["not-positive-definite"], Codes(Sound.Best with { PointCovariance = null }));
        Assert.Equal(["tiny-class"], Codes(Sound.Best with { Weights = [0.98, 0.02] }));
        Assert.Equal(
            ["few-events"],
            Codes(
                Sound.Best with
                {
                    ClassEvents =
                    [
                        [100, 100],
                        [100, 3],
                    ],
                }
            )
        );
        Assert.Equal(["close-runner-up"], Codes(Sound.Best, gap: 1.9));
    }

    [Fact]
    public void A_saddle_has_no_covariance() =>
        Assert.Null(
            ParameterCovariance.FromCurvature(
                new double[,]
                {
                    { 1, 2 },
                    { 2, 1 },
                },
                _ => false
            )
        );

    private static IEnumerable<string> Codes(BestModel best, FitSettings? settings = null, double gap = 2.1)
    {
        var winner = new CellFit(
            best.ToCell(),
            new Fit(best.Psi, best.LogLikelihood, best.Point, best.StopReason),
            1000,
            0,
            [],
            0,
            0
        );
        var rival = winner with
        {
            Cell = winner.Cell with { Classes = 3 },
            Fit = winner.Fit with { Psi = best.Psi + gap },
        };
        return FitWarnings
            .Find(settings ?? Sound.Settings, Sound.Data, new SweepOutcome([winner, rival], winner, null), best)
            .Select(warning => warning.Code);
    }
}
