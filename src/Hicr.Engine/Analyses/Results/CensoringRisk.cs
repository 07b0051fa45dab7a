using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Inference.ErrorBars;
using Hicr.Engine.Models.Core;
using Hicr.Engine.Numerics.LinearAlgebra;
using MathNet.Numerics.Distributions;
using static System.FormattableString;

namespace Hicr.Engine.Analyses.Results;

/// <summary>Wald's test that every coefficient of censoring is 0. It is passed at the 5% level.</summary>
internal sealed record CensoringTest(double ChiSquare, int Degrees, double P)
{
    public bool CompatibleWithZero => P >= 0.05;
}

/// <summary>
/// The paper's sanity test: censoring is modelled as one more risk, on which neither covariates nor classes should
/// have any effect.
/// </summary>
internal static class CensoringRisk
{
    public const string Name = "(censored)";

    /// <summary>The same cohort with censoring as its last risk.</summary>
    public static (Cohort Cohort, DataSummary Summary) Add(Cohort cohort, DataSummary data)
    {
        if (data.Censored == 0)
            throw new InputException("--censoring-as-risk needs censored rows, and there are none.");
        if (cohort.Risks.Contains(Name))
        {
            throw new InputException(
                $"--censoring-as-risk needs the name '{Name}', which is already an outcome in '{data.EventColumn}'."
            );
        }

        var newRisk = cohort.Risks.Count + 1;
        var wider = cohort.InEachImputation(own =>
            own with
            {
                Outcome = Array.ConvertAll(own.Outcome, outcome => outcome == 0 ? newRisk : outcome),
                Risks = [.. cohort.Risks, Name],
            }
        );
        var stratumNames = data.Strata?.Levels.Select(level => level.Name);
        var summary = data with
        {
            Censored = 0,
            CensoringAsRisk = true,
            Risks = wider.Risks,
            Events = wider.Events,
            Strata = data.Strata is null ? null : StrataSummary.Describe(data.Strata.Column, [.. stratumNames!], wider),
            Outcomes = [.. data.Outcomes.Select(value => value with { Risk = value.Risk ?? Name })],
        };
        return (wider, summary);
    }

    /// <summary>χ² = βᵀ·C⁻¹·β over the last risk's coefficients. Null if there are none, or no error bars.</summary>
    public static CensoringTest? Test(FittedModel fitted)
    {
        var parameters = ParametersOfLastRisk(fitted.Model);
        var degrees = parameters.Count;
        if (fitted.Covariance?.Matrix is not { } all || degrees == 0)
            return null;

        double[] Pick(double[] values) => [.. parameters.Select(parameter => values[parameter])];
        var beta = Pick(fitted.Point);
        double[][] covariance = [.. parameters.Select(parameter => Pick(all[parameter]))];
        var chiSquare = Vectors.Dot(beta, Cholesky.DroppingSmallPivots(covariance, _ => 0).Solve(beta));
        return new CensoringTest(chiSquare, degrees, 1 - ChiSquared.CDF(degrees, chiSquare));
    }

    /// <summary>The test in words, for the terminal and the report.</summary>
    public static string Verdict(CensoringTest? test)
    {
        if (test is null)
            return "The coefficients of censoring cannot be tested, since there are none or they have no error bars.";

        var p = test.P < 0.001 ? "< 0.001" : Invariant($"= {test.P:0.000}");
        var figures = Invariant($"χ² = {test.ChiSquare:0.0} on {test.Degrees} degrees of freedom, p {p}");
        if (test.CompatibleWithZero)
            return $"The coefficients of censoring are compatible with zero ({figures}).";
        return $"The coefficients of censoring are not compatible with zero ({figures}). "
            + "Either censoring depends on covariates or classes, or its base hazard needs more knots.";
    }

    private static List<int> ParametersOfLastRisk(Model model)
    {
        List<int> parameters = [.. model.Layout.GammaPlaces(model.Shape.Risks - 1)];
        for (var l = 0; l < model.Shape.Classes; l++)
            parameters.AddRange(model.Layout.HazardForm(l, model.Shape.Risks - 1));

        // A coefficient may be fixed at 0, or shared between classes.
        return [.. parameters.Where(parameter => parameter != Layout.FixedAtZero).Distinct()];
    }
}
