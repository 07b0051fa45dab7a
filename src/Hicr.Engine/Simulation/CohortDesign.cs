namespace Hicr.Engine.Simulation;

/// <summary>A risk's base hazard: Λ(t) = (rate·t)^shape, so a shape of 1 is a constant hazard.</summary>
internal sealed record RiskDesign(double Rate, double Shape = 1);

/// <summary>A class: its weight, its slopes as [risk][covariate], and optionally a frailty for each risk.</summary>
internal sealed record ClassDesign(double Weight, double[][] Beta, double[]? Frailty = null);

/// <summary>A population to draw cohorts from. Covariates are independent standard Gaussians.</summary>
internal sealed record CohortDesign(RiskDesign[] Risks, ClassDesign[] Classes, int Rows = 1600, double? EndOfTrial = null, double CensoringRate = 0)
{
    public int Covariates => Classes[0].Beta[0].Length;

    /// <summary>Throws an <see cref="InputException"/> that names the first thing wrong.</summary>
    public void Validate()
    {
        Require(Rows > 0, "rows must be at least 1");
        Require(Risks.Length > 0, "it needs at least one risk");
        Require(Classes.Length > 0, "it needs at least one class");
        Require(EndOfTrial is null or > 0, "end_of_trial must be above 0");
        Require(CensoringRate >= 0, "censoring_rate must not be negative");
        Require(Risks.All(risk => risk is { Rate: > 0, Shape: > 0 }), "every risk's rate and shape must be above 0");
        foreach (var (index, one) in Classes.Index())
        {
            Require(one is { Weight: > 0 }, $"class {index + 1} needs a weight above 0");
            Require(one.Beta.Length == Risks.Length, $"class {index + 1} needs one list in beta for each of the {Risks.Length} risks");
            Require(one.Beta.All(slopes => slopes is not null && slopes.Length == Covariates), $"the lists in beta of class {index + 1} must all be as long as the first class's first");
            Require((one.Frailty?.Length ?? Risks.Length) == Risks.Length, $"class {index + 1} needs one frailty for each of the {Risks.Length} risks");
        }

        Require(Math.Abs(Classes.Sum(one => one.Weight) - 1) < 0.011, "the classes' weights must add up to 1");
    }

    private static void Require(bool holds, string rule)
    {
        if (!holds)
            throw new InputException($"The design cannot be used: {rule}.");
    }
}
