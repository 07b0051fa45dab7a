using Hicr.Engine;
using Hicr.Engine.Analyses.Planning;
using Hicr.Engine.Analyses.Results;
using Hicr.Engine.Analyses.Sweep;
using Hicr.Engine.Frame.BaseHazards;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Frame.Shapes;
using Hicr.Engine.Inference.Curves;
using Hicr.Engine.Inference.ErrorBars;
using Hicr.Engine.Inference.Sensitivity;
using Hicr.Files.Input;
using Hicr.Files.Json;
using Hicr.Testing;

namespace Hicr.Cli.Tests;

/// <summary>Shape terms and the jump, against the values of an independent NumPy program.</summary>
public sealed class ReferenceShapeTests : CommandTest
{
    private static readonly ShapeTerm[] EveryKind =
    [
        new(0, ShapeKind.Curve, 0, 0, Size: 2),
        new(0, ShapeKind.Pair, 0, 1, Size: 1),
        new(1, ShapeKind.Fade, 0, 0, Size: 3),
        new(1, ShapeKind.Curve, 2, 2, Size: 3),
    ];

    [Theory]
    [InlineData(
        "table1_b",
        4931.90,
        4766.84,
        "Supported",
        "1: curve(z1) 1; 1: fade(z1) 1; 2: curve(z1) 2; 2: fade(z1) 3"
    )]
    [InlineData("mgus2", 5643.40, 5654.91, "Explained", "2: fade(age) 1; 2: fade(hgb) 2; 2: pair(hgb,creat) 1")]
    [InlineData("pbc", 1692.78, 1709.71, "None", "1: fade(protime) 1")]
    [InlineData(
        "flchain",
        21169.08,
        21168.49,
        "Unsettled",
        "1: pair(kappa,lambda) 1; 2: pair(kappa,lambda) 1; " + "3: curve(creatinine) 1; 3: pair(kappa,lambda) 1"
    )]
    public async Task The_terms_and_the_verdict_are_the_references(
        string cohort,
        double oneClass,
        double twoClasses,
        string verdict,
        string terms
    )
    {
        await SucceedAsync(Fit(ReferenceData.CsvPath(cohort), "out", "--classes 1-2 --knots 4 --baseline quantile"));
        var result = ResultJson.Read(Scratch["out"]);

        Assert.Equal(oneClass, result.Contenders().Where(row => row.Classes == 1).Min(row => row.Psi), 0.05);
        Assert.Equal(twoClasses, result.Contenders().Where(row => row.Classes == 2).Min(row => row.Psi), 0.05);
        Assert.Equal(terms, Files.Output.ShapeTables.Summary(result.Shaped.First(row => row.Classes == 1).Terms));
        Assert.Equal(verdict, $"{result.Verdict!.Classes}");
    }

    /// <summary>
    /// With its times rounded down, table1_b has 30% of its events at 0. The survivals are each risk's at 0.5 and 10.
    /// </summary>
    [Theory]
    [InlineData(false, 1, 5082.328, new[] { 0.93274, 0.69345, 0.86472, 0.46929 })]
    [InlineData(false, 2, 4792.002, new[] { 0.90380, 0.55064, 0.86065, 0.41130 })]
    [InlineData(true, 1, 5286.444, new[] { 0.87796, 0.69474, 0.78864, 0.46585 })]
    [InlineData(true, 2, 5141.708, new[] { 0.87210, 0.62948, 0.78660, 0.41584 })]
    public void A_fit_with_every_kind_of_term_has_the_references_psi_and_curves(
        bool isRounded,
        int classes,
        double psi,
        double[] survivals
    )
    {
        var (cohort, (result, fitted, _)) = FitEveryKind(isRounded, classes);
        var curves = GroupCurves.Compute(fitted, cohort, [Population.Everybody], [0.5, 10], Cores.One)[0];

        Assert.Equal(psi, result.Best.Psi, 0.002);
        foreach (var (i, survival) in survivals.Index())
            Assert.Equal(survival, curves[CurveKind.DecontaminatedSurvival, risk: i / 2, time: i % 2], 1e-4);
    }

    [Theory]
    [InlineData(1, 0.62340)]
    [InlineData(2, 0.49952)]
    public void Under_a_tie_the_curve_is_the_references_too(int classes, double survival)
    {
        var (cohort, (_, fitted, _)) = FitEveryKind(isRounded: false, classes);
        var curves = GroupCurves.Compute(fitted, cohort, [Population.Everybody], [10], Cores.One)[0];

        Assert.Equal(
            survival,
            new GroupSensitivity(fitted, cohort, Population.Everybody, curves).Survival(0.25, 0, 0),
            2e-4
        );
    }

    private static (Cohort, Analysis) FitEveryKind(bool isRounded, int classes)
    {
        var options = new ReadOptions { Time = "time", Event = "event" };
        var cohort = DatasetReader.Read(ReferenceData.CsvPath("table1_b"), options).Cohort;
        if (isRounded)
            cohort = new Cohort(
                Array.ConvertAll(cohort.Time, Math.Floor),
                cohort.Outcome,
                cohort.Z,
                cohort.Risks,
                cohort.Covariates
            );

        // Each risk has three curves, three fades and three pairs on offer.
        var terms = new TermSet(EveryKind, priceOfEach: Math.Log(18));
        var cell = new Cell("latent-class", Baseline.Quantile, classes, Knots: 4)
        {
            Terms = terms,
            Heap = Heaps.Find(cohort),
        };
        var settings = new FitSettings { Restarts = 6, Errors = ErrorMethod.None };
        var plan = new SweepPlan(settings, cohort.Rows) { Cells = [cell] };
        var outcome = plan.Outcome(Plans.Run(plan, cohort, settings.ForItems()));
        return (cohort, ResultBuilder.Build(cohort, DataSummary.Describe(cohort), settings, outcome));
    }
}
