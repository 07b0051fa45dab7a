using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Inference.Classical;
using Hicr.Engine.Inference.Scoring;

namespace Hicr.Engine.Tests.Inference.Scoring;

/// <summary>Against R's riskRegression 2022.11.28, on 60 rows with tied times, outcomes and predictions.</summary>
public sealed class ScoringTests
{
    private static readonly int[] Rows = [.. Enumerable.Range(0, 60)];
    private static readonly double[] Predicted = [.. Rows.Select(i => i * 11 % 17 / 20.0)];

    private static readonly Cohort People = WithoutCovariates(
        times: [.. Rows.Select(i => 1.0 + i * 7 % 13)],
        outcomes: [.. Rows.Select(i => (i * i + i / 4) % 3)]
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
        var horizon = new Horizon(People, new CensoringCurve(People), risk: 0, time: 4);
        var accuracy = horizon.Score([.. Rows.Select(_ => 0.25)]);

        var incidence = new LifeTable(People, Rows).AalenJohansen(risk: 0, time: 4);
        Assert.Equal(new CalibrationGroup(60, 0.25, incidence), Assert.Single(accuracy.Calibration));
    }

    [Fact]
    public void Cox_incidence_shares_each_fall_in_survival_among_the_risks()
    {
        // Without covariates the hazards are ¼ for risk 1 at time 1, and ⅓ for each risk at time 2.
        var cohort = WithoutCovariates(times: [1, 2, 2, 3], outcomes: [1, 1, 2, 0]);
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
        var curve = new CensoringCurve(WithoutCovariates(times: [1, 2, 3, 4], outcomes: [0, 1, 0, 1]));
        var random = RandomStreams.Create(1, "test");
        List<double> fromStart = [];
        List<double> afterLateEntry = [];
        for (var draw = 0; draw < 20_000; draw++)
        {
            fromStart.Add(curve.Draw(entry: null, random));
            afterLateEntry.Add(curve.Draw(entry: 1, random));
        }

        Assert.Equal(0.25, Share(fromStart, 1), 0.01);
        Assert.Equal(0.375, Share(fromStart, 4), 0.011);
        Assert.Equal(0.5, Share(afterLateEntry, 3), 0.011);
    }

    private static double Share(List<double> draws, double time) => draws.Average(draw => draw == time ? 1 : 0);

    private static Cohort WithoutCovariates(double[] times, int[] outcomes) =>
        new(times, outcomes, Z: [], Risks: ["1", "2"], Covariates: []);
}
