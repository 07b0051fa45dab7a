using Hicr.Engine.Analyses.Planning;
using Hicr.Engine.Analyses.Results;
using Hicr.Engine.Analyses.Sweep;
using Hicr.Engine.Frame.BaseHazards;
using Hicr.Engine.Inference.ErrorBars;
using Hicr.Engine.Inference.Search;
using Hicr.Engine.Numerics.Optimisation;
using Hicr.Testing;

namespace Hicr.Engine.Tests.Results;

/// <summary>Each test spoils one thing about a sound fit, and expects the warning of that alone.</summary>
public sealed class FitWarningsTests
{
    private const string Classes = "latent-class";
    private const string Gamma = "gamma-frailty";

    private static readonly FitSettings TwoClasses = new()
    {
        Classes = [2],
        Knots = [1],
        Baselines = [Baseline.Even],
        Restarts = 6,
    };

    private static readonly AnalysisResult Sound = Plans.Fit(Simulated.TableOneB(1000, 1), TwoClasses).Result;

    [Fact]
    public void A_sound_fit_has_none() => Assert.Empty(Codes(Sound.Best));

    [Fact]
    public void Each_doubt_has_its_own_code()
    {
        var best = Sound.Best;
        Assert.Equal(["grid-edge"], Codes(best, alsoTried: best.PlaceInGrid() with { Classes = 1 }));
        Assert.Equal(["grid-edge"], Codes(best, alsoTried: best.PlaceInGrid() with { Knots = 0 }));
        Assert.Equal(["single-start"], Codes(best with { RestartsAtBest = 1 }));
        Assert.Equal(["not-positive-definite"], Codes(best with { PointCovariance = null }));
        Assert.Equal(["tiny-class"], Codes(best with { Weights = [0.98, 0.02] }));

        var unconverged = best with { Converged = false, StopReason = StopReason.EvaluationLimit };
        Assert.Equal(["not-converged"], Codes(unconverged));

        double[] fewOfSecondRisk = [100, 3];
        Assert.Equal(["few-events"], Codes(best with { ClassEvents = [best.ClassEvents[0], fewOfSecondRisk] }));
    }

    /// <summary>The rival's log likelihood is lower by the gap, so AIC and BIC are higher by twice the gap.</summary>
    [Theory]
    [InlineData(1.9, true)]
    [InlineData(2.1, false)]
    public void The_same_evidence_is_close_or_not_under_every_criterion(double gap, bool isClose)
    {
        var winner = FitBehindBy(0, Classes, 2);
        var rival = FitBehindBy(gap, Classes, 3);
        foreach (var criterion in Enum.GetValues<Criterion>())
            Assert.Equal(isClose, RunnerUpWarning(criterion, winner, rival) is not null);
    }

    [Theory]
    [InlineData(Classes, 2, Classes, 3, "the number of classes")]
    [InlineData(Classes, 2, Gamma, 1, "whether people differ by degrees")]
    [InlineData(Classes, 1, Gamma, 1, "whether people differ by degrees")]
    [InlineData(Gamma, 1, Classes, 1, "whether people differ by degrees")]
    [InlineData(Gamma, 1, Classes, 2, "whether people differ by degrees")]
    public void A_close_rival_with_another_answer_leaves_its_question_open(
        string winnerModel,
        int winnerClasses,
        string rivalModel,
        int rivalClasses,
        string question
    )
    {
        var winner = FitBehindBy(0, winnerModel, winnerClasses);
        var rival = FitBehindBy(1, rivalModel, rivalClasses);

        Assert.EndsWith($"do not settle {question}.", RunnerUpWarning(Criterion.Psi, winner, rival)?.Message);
    }

    [Theory]
    [InlineData(Classes, "frailty-classes", 2)]
    [InlineData(Gamma, "gaussian", 1)]
    public void A_close_model_with_the_same_answer_is_no_rival(string winnerModel, string otherModel, int classes)
    {
        var winner = FitBehindBy(0, winnerModel, classes);
        var other = FitBehindBy(1, otherModel, classes);

        Assert.Null(RunnerUpWarning(Criterion.Psi, winner, other));
    }

    [Fact]
    public void A_saddle_has_no_covariance()
    {
        double[,] curvature =
        {
            { 1, 2 },
            { 2, 1 },
        };
        Assert.Null(ParameterCovariance.FromCurvature(curvature, _ => false));
    }

    private static IEnumerable<string> Codes(BestModel best, Cell? alsoTried = null)
    {
        var winner = FitBehindBy(0, best.Model, best.Classes);
        var loser = FitBehindBy(100, best.Model, best.Classes) with { Cell = alsoTried ?? winner.Cell };
        var outcome = new SweepOutcome([winner, loser], winner, null);
        return FitWarnings.Find(Sound.Settings, Sound.Data, outcome, best).Select(warning => warning.Code);
    }

    private static Warning? RunnerUpWarning(Criterion criterion, CellFit winner, CellFit other)
    {
        var outcome = new SweepOutcome([winner, other], winner, null);
        var warnings = FitWarnings.Find(Sound.Settings with { Criterion = criterion }, Sound.Data, outcome, Sound.Best);
        return warnings.SingleOrDefault(warning => warning.Code == "close-runner-up");
    }

    /// <summary>The sound fit, moved to another cell and with its log likelihood lowered by the gap.</summary>
    private static CellFit FitBehindBy(double gap, string model, int classes)
    {
        var best = Sound.Best;
        var cell = best.PlaceInGrid() with { Model = model, Classes = classes };
        var fit = new Fit(best.Psi + gap, best.LogLikelihood - gap, best.Point, best.StopReason);
        return new CellFit(cell, fit, Rows: 1000, Entropy: 0, Weights: [], Restarts: 0, RestartsAtBest: 0);
    }
}
