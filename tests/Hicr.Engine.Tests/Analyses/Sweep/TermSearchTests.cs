using Hicr.Engine.Analyses.Bootstrap;
using Hicr.Engine.Analyses.Planning;
using Hicr.Engine.Analyses.Results;
using Hicr.Engine.Analyses.Sweep;
using Hicr.Engine.Analyses.Validation;
using Hicr.Engine.Frame.BaseHazards;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Frame.Shapes;
using Hicr.Engine.Frame.Simulation;
using Hicr.Engine.Inference.ErrorBars;
using Hicr.Testing;

namespace Hicr.Engine.Tests.Analyses.Sweep;

/// <summary>One class whose primary hazard is quadratic in z1, which a mixture imitates well.</summary>
public sealed class TermSearchTests
{
    private static readonly FitSettings Auto = new()
    {
        Classes = [1, 2],
        Knots = [0],
        Baselines = [Baseline.Even],
        Restarts = 4,
        Shapes = "auto",
    };
    private static readonly Cohort Curved = Simulated.Curved(rows: 800, seed: 1);
    private static readonly Analysis Analysis = Plans.Fit(Curved, Auto);

    [Fact]
    public void A_curved_effect_gives_classes_only_without_terms()
    {
        var plain = Plans.Fit(Curved, Auto with { Shapes = "none" }).Result;
        var result = Analysis.Result;

        Assert.Equal(ClassEvidence.Supported, plain.Verdict!.Classes);
        Assert.Empty(plain.Shaped);
        Assert.Equal(1, plain.Format);
        Assert.Equal(ClassEvidence.Explained, result.Verdict!.Classes);
        Assert.Equal(plain.Grid.Select(row => row.Psi), result.Grid.Select(row => row.Psi));
        Assert.Equal("1: curve(z1)", string.Join(' ', result.Best.Terms.Select(term => $"{term.Risk}: {term}")));
        Assert.Equal(2, result.Format);
        var incomplete = Assert.Single(result.Best.Coefficients, coefficient => coefficient.Incomplete);
        Assert.Equal(("1", "z1"), (incomplete.Risk, incomplete.Term));
    }

    [Fact]
    public void On_a_large_cohort_a_hopeless_number_of_classes_gets_no_terms_but_one_class_does()
    {
        var cohort = Simulated.Draw(PaperDesigns.Find(PaperDesigns.ThreeClassesName, 3)! with { Rows = 4000 }, seed: 1);
        int[] ClassesGivenTerms(bool races)
        {
            // The plan goes by the size that it is told.
            var settings = Auto with { Classes = [1, 2, 3], Errors = ErrorMethod.None, Races = races };
            var plan = new SweepPlan(settings, rows: 60_000);
            var outcome = plan.Outcome(Plans.Run(plan, cohort, settings.ForItems()));
            Assert.Equal(3, outcome.Winner.Cell.Classes);
            return [.. outcome.Shaped.Select(fit => fit.Cell.Classes).Distinct()];
        }

        Assert.Equal([1, 2], ClassesGivenTerms(races: false).Except([3]));
        Assert.Equal([1], ClassesGivenTerms(races: true).Except([3]));
    }

    [Fact]
    public void On_a_large_cohort_a_curved_effect_still_explains_its_classes()
    {
        var result = Plans
            .Fit(Simulated.Curved(rows: 51_000, seed: 1), Auto with { Races = true, Errors = ErrorMethod.None })
            .Result;
        Assert.Equal(ClassEvidence.Explained, result.Verdict!.Classes);
    }

    [Fact]
    public void A_curves_hazard_ratios_are_those_of_the_predictions_and_follow_the_truth()
    {
        var line = ShapeEffects.Compute(Analysis.Fitted, Curved, Analysis.Result.Data).Single().Lines.Single();

        Assert.Equal(5, line.Landmarks.Count);
        foreach (var (value, reference, _, _, ratio) in line.Landmarks)
        {
            Assert.Equal(Hazard(value) / Hazard(reference), ratio.Value, 1e-8);
            var truth = Simulated.CurvedLogHazard(value) - Simulated.CurvedLogHazard(reference);
            Assert.Equal(truth, Math.Log(ratio.Value), 0.25);
        }

        static double Hazard(double z1)
        {
            var hazards = Analysis.Fitted.Model.Hazards(Analysis.Fitted.Point, [1]);
            hazards.Evaluate(new Profile([Curved.Covariates[0].Standardise(z1), 0]));
            return hazards.DecontaminatedDensity[0][0] / hazards.DecontaminatedSurvival[0][0];
        }
    }

    [Fact]
    public void The_logarithm_of_a_skewed_covariate_is_followed_where_a_spline_falls_short()
    {
        // The hazard is proportional to x, whose logarithm is Gaussian with a standard deviation of 1.5.
        var linear = Simulated.Draw(Simulated.OneClass(0.1, 1.5) with { Rows = 3000, EndOfTrial = 30 }, seed: 1);
        var x = Array.ConvertAll(linear.Z[0], z => Math.Exp(1.5 * linear.Covariates[0].Unstandardise(z)));
        var cohort = Cohort.FromRaw(linear.Time, linear.Outcome, [x], linear.Risks, ["x"]);

        var (result, fitted, _) = Plans.Fit(cohort, Auto);

        Assert.Equal(ClassEvidence.Explained, result.Verdict!.Classes);
        Assert.Equal(4, Assert.Single(result.Best.Terms).Size);
        var points = ShapeEffects.Compute(fitted, cohort, result.Data).Single().Lines.Single().Landmarks;
        Assert.All(points, point =>
            Assert.Equal(Math.Log(point.Value / point.Reference), Math.Log(point.Ratio.Value), 0.15)
        );

        // Somebody below the cohort's range, where there is no logarithm, still gets a prediction.
        var hazards = StoredModel.Restore(result).Model.Hazards(fitted.Point, [5]);
        hazards.Evaluate(new Profile([cohort.Covariates[0].Standardise(0)]));
        Assert.InRange(hazards.Survival[0], 0.95, 1);
    }

    [Fact]
    public void Named_terms_go_to_every_risk_free_of_the_price_and_stay_though_they_gain_nothing()
    {
        var result = Plans.Fit(Curved, Auto with { Shapes = "curve(z1),pair(z1,z2)" }).Result;
        var best = result.Best;

        Assert.All(result.Shaped, row => Assert.Equal(4, row.Terms.Count));
        Assert.Equal(["curve(z1)", "pair(z1,z2)", "curve(z1)", "pair(z1,z2)"], best.Terms.Select(term => $"{term}"));

        // Ψ = n_par − log L + ½·Σ θ² + ½·log 2π for each coefficient. The last two parameters are rates.
        var prior = best.Point[..^2].Sum(theta => (theta * theta + Math.Log(2 * Math.PI)) / 2);
        Assert.Equal(best.Parameters - best.LogLikelihood + prior, best.Psi, 1e-8);
    }

    [Fact]
    public void The_class_test_draws_from_a_null_with_its_own_terms_and_so_confirms_no_class()
    {
        // The winner is a mixture without terms that does the work of the curve.
        var plain = Plans.Fit(Curved, Auto with { Shapes = "none" }).Result;
        var plan = new BootstrapPlan(Auto, Curved.Rows, StoredModel.WinningCell(plain), plain.Best.Point, resamples: 9);
        var outcome = plan.Outcome(Plans.Run(plan, Curved, Auto.ForItems()));
        var test = BootstrapResult.Summarise(plain, "", Curved, outcome, Cores.One).ClassTest!;

        Assert.Equal("curve(z1)", $"{Assert.Single(test.Shapes!)}");
        Assert.True(test.Exceeding > 0);
    }

    [Fact]
    public void A_fold_that_loses_a_covariate_keeps_the_other_terms_on_theirs()
    {
        // Only the first row has the first covariate, so the fold that holds it out trains without that column.
        double[] rare = [1, .. new double[Curved.Rows - 1]];
        var cohort = Cohort.FromRaw(
            Curved.Time,
            Curved.Outcome,
            [rare, [.. Curved.Z[0]]],
            Curved.Risks,
            ["rare", "z1"]
        );
        ShapeTerm[] terms = [new(0, ShapeKind.Curve, 1, 1, Size: 2), new(1, ShapeKind.Fade, 0, 0, Size: 1)];
        var cell = new Cell("latent-class", Baseline.Even, Classes: 1, Knots: 0) { Terms = new TermSet(terms, 0) };
        var plan = new FoldPlan(Auto, cell, folds: 2);
        var outcome = plan.Outcome(Plans.Run(plan, cohort, Auto.ForItems()));

        var predictions = Predictions.ByFolds(cohort, Auto, outcome, [5], Cores.One);

        Assert.Equal([2 + 2 + 2, 4 + 3 + 2], outcome.Folds.Select(fits => fits.Chosen.Point.Length).Order());
        Assert.True(predictions.LogLikelihood > predictions.OneClassLogLikelihood + 20);
    }

    [Theory]
    [InlineData("frailty-classes")]
    [InlineData("class-baselines")]
    [InlineData("class-covariates")]
    [InlineData("gamma-frailty")]
    [InlineData("gaussian-frailty")]
    public void Other_models_find_the_curve_too(string model)
    {
        var best = Plans
            .Fit(Curved, Auto with { Models = [model], Classes = [2], Restarts = 2, Errors = ErrorMethod.None })
            .Result.Best;

        Assert.Contains(best.Terms, term => term is { Risk: "1", Kind: ShapeKind.Curve, Covariates: ["z1"] });
    }
}
