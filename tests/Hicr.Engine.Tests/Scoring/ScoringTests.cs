using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Inference.Classical;
using Hicr.Engine.Inference.Scoring;

namespace Hicr.Engine.Tests.Scoring;

/// <summary>Against R's riskRegression 2022.11.28, on sixty rows with ties among times, outcomes and predictions.</summary>
public sealed class ScoringTests
{
    private static readonly double[] Predicted = [.. Enumerable.Range(0, 60).Select(i => i * 11 % 17 / 20.0)];

    private static readonly Cohort People = Cohort.FromRaw(
        [.. Enumerable.Range(0, 60).Select(i => 1.0 + i * 7 % 13)],
        [.. Enumerable.Range(0, 60).Select(i => (i * i + i / 4) % 3)],
        [
            [.. Predicted],
        ],
        ["1", "2"],
        ["x"]
    );

    // Score(list(matrix(p)), Hist(time, event) ~ 1, times, cause, cens.model = "km")
    [Theory]
    [InlineData(0, 4, 0.220244657879, 0.662189127030, 0.092793036622)]
    [InlineData(0, 9.5, 0.270755253355, 0.507741509075, 0.183369354338)]
    [InlineData(1, 4, 0.275220294242, 0.394111938217, 0.120461956230)]
    [InlineData(1, 9.5, 0.279907314055, 0.492804663978, 0.202547012139)]
    public void Brier_scores_and_AUC_equal_Rs(int risk, double time, double brier, double auc, double uninformed)
    {
        var horizon = new Horizon(People, new CensoringCurve(People), risk, time);
        var accuracy = horizon.Score(Predicted);
        Assert.Equal(brier, accuracy.Brier, 1e-11);
        Assert.Equal(auc, accuracy.Auc!.Value, 1e-11);
        Assert.Equal(uninformed, horizon.UninformedBrier(), 1e-11);
    }

    [Fact]
    public void Equal_predictions_make_one_calibration_group_with_the_cohorts_incidence()
    {
        var group = Assert.Single(
            new Horizon(People, new CensoringCurve(People), 0, 4).Score([.. Predicted.Select(_ => 0.25)]).Calibration
        );
        Assert.Equal(
            new CalibrationGroup(60, 0.25, new LifeTable(People, [.. Enumerable.Range(0, 60)]).AalenJohansen(0, 4)),
            group
        );
    }

    [Fact]
    public void Cox_incidence_shares_each_fall_in_survival_among_the_risks()
    {
        // Without covariates the hazards are ¼ for risk 1 at time 1, and ⅓ for each risk at time 2.
        var cohort = new Cohort([1, 2, 2, 3], [1, 1, 2, 0], [], ["1", "2"], []);
        var incidence = CoxIncidence.Predict(cohort, Ties.Breslow, cohort, [1.5, 2.5], Cores.One);
        var second = Math.Exp(-0.25) * (1 - Math.Exp(-2.0 / 3)) / 2;
        Assert.Equal(1 - Math.Exp(-0.25), incidence[0][0][0], 1e-12);
        Assert.Equal(1 - Math.Exp(-0.25) + second, incidence[0][1][0], 1e-12);
        Assert.Equal(second, incidence[1][1][0], 1e-12);
    }

    [Fact]
    public void Censoring_times_are_drawn_as_often_as_they_occur()
    {
        // G falls to ¾ at time 1 and to ⅜ at time 3.
        var (curve, random) = (
            new CensoringCurve(new Cohort([1, 2, 3, 4], [0, 1, 0, 1], [], ["1"], [])),
            RandomStreams.Create(1, "test")
        );
        var draws = Enumerable
            .Range(0, 20_000)
            .Select(_ => (Any: curve.Draw(null, random), Late: curve.Draw(1, random)))
            .ToList();
        Assert.Equal(0.25, draws.Average(draw => draw.Any == 1 ? 1 : 0), 0.01);
        Assert.Equal(0.375, draws.Average(draw => draw.Any == 4 ? 1 : 0), 0.011);
        Assert.Equal(0.5, draws.Average(draw => draw.Late == 3 ? 1 : 0), 0.011);
    }
}
