namespace Hicr.Engine.Frame.Simulation;

/// <summary>
/// For each model but the latent class one, a population of two risks and one covariate that it describes exactly.
/// </summary>
internal static class ModelDesigns
{
    private static readonly ClassDesign Everybody = new(Weight: 1, SlopeForEachRisk(0.8, -0.5));

    // Two classes in which the covariate works in opposite directions.
    private static readonly ClassDesign Majority = new(Weight: 0.65, SlopeForEachRisk(1.5, 0.5));
    private static readonly ClassDesign Minority = new(Weight: 0.35, SlopeForEachRisk(-1.5, -1));

    /// <summary>The designs, by the name of their model.</summary>
    public static IReadOnlyDictionary<string, CohortDesign> All { get; } =
        new Dictionary<string, CohortDesign>
        {
            ["frailty-classes"] = FrailtyClasses(),
            ["class-baselines"] = ClassBaselines(),
            ["class-covariates"] = ClassCovariates(),
            ["gaussian"] = Gaussian(),
            ["gaussian-frailty"] = GaussianFrailty(),
            ["gamma-frailty"] = GammaFrailty(),
        };

    private static CohortDesign FrailtyClasses()
    {
        var robust = Everybody with { Weight = 0.65 };
        var frail = Everybody with { Weight = 0.35, Frailty = [2.5, 1.5] };
        return WithClasses(robust, frail);
    }

    private static CohortDesign ClassBaselines() =>
        WithClasses(Majority, Minority with { Risks = [new(Rate: 0.2), new(Rate: 0.03)] });

    private static CohortDesign ClassCovariates() =>
        WithClasses(Majority, Minority with { Frailty = [1, 0], WeightSlopes = [1] });

    private static CohortDesign Gaussian()
    {
        // The frailty and slope of risk 1, then those of risk 2.
        double[][] covariance =
        [
            [1, 0.2, 0.5, 0],
            [0.2, 0.8, 0, 0.3],
            [0.5, 0, 0.8, 0],
            [0, 0.3, 0, 0.6],
        ];
        return WithClasses(Everybody) with { Covariance = covariance };
    }

    private static CohortDesign GaussianFrailty()
    {
        double[][] covariance =
        [
            [1.5, 0.8],
            [0.8, 1],
        ];
        return WithClasses(Everybody) with { Covariance = covariance };
    }

    private static CohortDesign GammaFrailty()
    {
        RiskDesign[] risks = [new(Rate: 0.05, GammaVariance: 1.5), new(Rate: 0.08, GammaVariance: 0.6)];
        return WithClasses(Everybody) with { Risks = risks };
    }

    private static CohortDesign WithClasses(params ClassDesign[] classes) =>
        new(Risks: [new(Rate: 0.05), new(Rate: 0.08)], classes, Rows: 4000, EndOfTrial: 50);

    private static double[][] SlopeForEachRisk(params double[] slopes) =>
        Array.ConvertAll(slopes, slope => new[] { slope });
}
