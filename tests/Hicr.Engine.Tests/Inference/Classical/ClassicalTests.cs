using Hicr.Engine.Analyses.Results;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Inference.Classical;

namespace Hicr.Engine.Tests.Inference.Classical;

/// <summary>Against algebra, and against R (survival 3.5-3, cmprsk 2.2-11) on sixty heavily tied rows.</summary>
public sealed class ClassicalTests
{
    private static readonly int[] Rows = [.. Enumerable.Range(0, 60)];

    [Theory]
    [InlineData(true, 0.0081175454675, 0.5579967076336, 0.1251368752839, 0.5612701286499)]
    [InlineData(false, 0.0094545963555, 0.5202751650906, 0.1248224501875, 0.5596774980182)]
    public void Cox_with_entries_at_event_times_equals_R(bool efron, double a, double b, double errorA, double errorB)
    {
        var cohort = Tied(EveryFourth, hasEntry: true);
        var result = ClassicalResult.Fit(cohort, efron ? Ties.Efron : Ties.Breslow, Cores.One).Result;
        AssertFirstRisk([a, b, errorA, errorB], result.Cox);
        Assert.Empty(result.FineGray);
        Assert.Contains("entry is delayed", result.FineGrayLeftOut);
    }

    [Theory]
    [InlineData(true, false, 0.143104503942, 0.246488942487, 0.295104703147)]
    [InlineData(true, true, 0.1309433176571, 0.0186660685821, 0.1360681237224)]
    [InlineData(false, false, 0.122945325407, 0.163179693647, 0.209651197270)]
    [InlineData(false, true, 0.10537845655157, 0.00562963039914, 0.10547924259107)]
    public void The_test_of_proportional_hazards_equals_R(bool efron, bool hasEntry, double a, double b, double global)
    {
        var result = ClassicalResult
            .Fit(Tied(EveryFourth, hasEntry), efron ? Ties.Efron : Ties.Breslow, Cores.One)
            .Result;
        var checks = result.ProportionalHazards!.Where(check => check.Risk == "1");
        Assert.Equal([a, b, global], checks.Select(check => check.ChiSquare), (x, y) => Math.Abs(x - y) < 1e-7);
    }

    [Fact]
    public void A_factors_levels_are_tested_together_as_in_R()
    {
        var people = Tied(EveryFourth);
        double[] Level(int level) => [.. Rows.Select(i => i % 5 / 2 == level ? 1.0 : 0)];
        var cohort = Cohort.FromRaw(
            people.Time,
            people.Outcome,
            [people.Z[0], Level(1), Level(2)],
            people.Risks,
            ["a", "f=1", "f=2"]
        );
        CovariateColumn[] columns = [new("a"), new("f", Levels: ["0", "1", "2"], Reference: "0")];

        var checks = ClassicalResult.Fit(cohort, Ties.Efron, Cores.One, columns).Result.ProportionalHazards!.Take(3);
        Assert.Equal([("a", 1), ("f", 2), ("(global)", 3)], checks.Select(check => (check.Term, check.Degrees)));
        double[] pValues = [0.655122800378, 0.158884504488, 0.292823435984];
        Assert.Equal(pValues, checks.Select(check => check.P), (x, y) => Math.Abs(x - y) < 1e-7);
    }

    [Fact]
    public void Events_that_all_share_one_time_give_no_test_of_proportional_hazards()
    {
        var cohort = WithOneCovariate(times: [1, 1, 2, 2], outcomes: [1, 1, 0, 0], covariate: [0, 2, 1, 3]);
        Assert.Empty(ClassicalResult.Fit(cohort, Ties.Efron, Cores.One).Result.ProportionalHazards!);
    }

    [Fact]
    public void Fine_Gray_with_tied_censoring_equals_R()
    {
        var result = ClassicalResult.Fit(Tied(EveryFourth), Ties.Efron, new Cores(2)).Result;
        AssertFirstRisk([-0.0061469858305, 0.0853579609552, 0.1209067682654, 0.5620495721152], result.FineGray);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(-1)]
    public void A_level_without_events_is_flagged_and_the_rest_is_still_estimated(int sign)
    {
        var cohort = Tied(i => Outcome(i) != 1 && i % 5 == 0 ? sign : 0);
        var result = ClassicalResult.Fit(cohort, Ties.Efron, Cores.One).Result;
        Assert.Equal(-0.018089406567, result.Cox[0].Beta!.Value, 1e-8);
        Assert.Equal(0.122202716624, result.Cox[0].Se!.Value, 1e-8);

        var flag = sign > 0 ? NoEstimate.MinusInfinity : NoEstimate.PlusInfinity;
        var withoutNumbers = new ClassicalCoefficient("1", "b", null, null, null, null, null, flag);
        Assert.Equal(withoutNumbers, result.Cox[1]);
        Assert.Equal(withoutNumbers, result.FineGray[1]);
        Assert.DoesNotContain(result.ProportionalHazards!, check => check.Risk == "1");
        Assert.Equal(["classical-infinite", "classical-infinite"], result.Warnings().Select(warning => warning.Code));
    }

    [Fact]
    public void A_covariate_that_orders_the_events_perfectly_is_flagged()
    {
        var cohort = WithOneCovariate(
            times: [.. Rows.Select(i => i + 1.0)],
            outcomes: [.. Rows.Select(_ => 1)],
            covariate: [.. Rows.Select(i => -Math.Sqrt(i))]
        );
        Assert.Equal(NoEstimate.PlusInfinity, CoxFit.Estimate(cohort, 0, Ties.Efron).Regression.Flags[0]);
    }

    [Fact]
    public void A_copy_of_another_covariate_is_not_estimable()
    {
        var fit = CoxFit.Estimate(Tied(i => 3 * FirstCovariate(i)), risk: 0, Ties.Efron);
        Assert.Equal([null, NoEstimate.NotEstimable], fit.Regression.Flags);
    }

    [Fact]
    public void Three_rows_worked_by_hand()
    {
        // With u = exp(β) the partial likelihood is u/(2u + 1) · 1/(u + 1), whose maximum is at u = 1/√2.
        var u = Math.Sqrt(0.5);
        var cohort = WithOneCovariate(times: [2, 3, 1], outcomes: [1, 0, 1], covariate: [0, 1, 1]);
        var fit = CoxFit.Estimate(cohort, risk: 0, Ties.Breslow);
        Assert.Equal(Math.Log(u), fit.Regression.Beta[0] / cohort.Covariates[0].Sd, 1e-10);

        var hazardOfFirstRow = fit.BaseHazards[0].At(2.5) * fit.RelativeHazard(cohort.CovariatesOf(0));
        Assert.Equal(1 / (2 * u + 1) + 1 / (u + 1), hazardOfFirstRow, 1e-10);
        Assert.Equal(0, fit.BaseHazards[0].At(0.5));
    }

    [Fact]
    public void A_life_table_worked_by_hand()
    {
        // At time 1, one of six has risk 1.
        // At time 2, five are at risk: one has each risk and one is censored.
        // At time 4, one of two has risk 1.
        var cohort = Cohort.FromRaw([2, 4, 1, 2, 5, 2], [2, 1, 1, 0, 0, 1], columns: [], ["1", "2"], names: []);
        var table = new LifeTable(cohort, Rows[..6]);

        var atTwo = table.KaplanMeier(0, 2);
        Assert.Equal(5.0 / 6 * 4 / 5, atTwo.Value, 1e-14);
        Assert.Equal(atTwo.Value * Math.Exp(-1.959963984540054 * Math.Sqrt(1.0 / 30 + 1.0 / 20)), atTwo.Low, 1e-14);
        Assert.Equal(1, atTwo.High);
        Assert.Equal(1.0 / 6 + 5.0 / 6 / 5 + 5.0 / 6 * 3 / 5 / 2, table.AalenJohansen(0, 4), 1e-14);
        Assert.Equal(double.NaN, table.KaplanMeier(0, 5.1).Value);
    }

    private static int Outcome(int i) => (i * i + i / 4) % 3;

    private static double FirstCovariate(int i) => i * 5 % 7;

    private static double EveryFourth(int i) => i % 4 == 1 ? 1 : 0;

    /// <summary>Sixty rows that share eleven times, with the covariates a and b.</summary>
    private static Cohort Tied(Func<int, double> secondCovariate, bool hasEntry = false)
    {
        double[] times = [.. Rows.Select(i => 1.0 + i * 7 % 11)];
        double[] a = [.. Rows.Select(FirstCovariate)];
        double[] b = [.. Rows.Select(secondCovariate)];
        double[]? entries = hasEntry ? [.. Rows.Select(i => i * 3.0 % times[i])] : null;
        return Cohort.FromRaw(times, [.. Rows.Select(Outcome)], [a, b], ["1", "2"], ["a", "b"], entries);
    }

    private static Cohort WithOneCovariate(double[] times, int[] outcomes, double[] covariate) =>
        Cohort.FromRaw(times, outcomes, [covariate], risks: ["1"], names: ["a"]);

    /// <summary>Expects the coefficients of a and b, and then their standard errors.</summary>
    private static void AssertFirstRisk(double[] expected, IReadOnlyList<ClassicalCoefficient> fit)
    {
        double[] actual = [fit[0].Beta!.Value, fit[1].Beta!.Value, fit[0].Se!.Value, fit[1].Se!.Value];
        Assert.Equal(expected, actual, (a, b) => Math.Abs(a - b) < 1e-8);
    }
}
