using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Inference.ErrorBars;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace Hicr.Engine.Analyses.Results;

/// <summary>Wald's test that every coefficient of censoring is 0. It is passed at the 5% level.</summary>
internal sealed record CensoringTest(double ChiSquare, int Degrees, double P)
{
    public bool CompatibleWithZero => P >= 0.05;
}

/// <summary>The paper's sanity test: censoring is modelled as one more risk, on which neither covariates nor classes should have any effect.</summary>
internal static class CensoringRisk
{
    public const string Name = "(censored)";

    public static (Cohort Cohort, DataSummary Summary) Add(Cohort cohort, DataSummary data)
    {
        if (data.Censored == 0)
            throw new InputException("--censoring-as-risk needs censored rows, and there are none.");
        if (cohort.Risks.Contains(Name))
            throw new InputException(
                $"--censoring-as-risk needs the name '{Name}', which is already an outcome in '{data.EventColumn}'."
            );
        var outcomes = Array.ConvertAll(cohort.Outcome, outcome => outcome == 0 ? cohort.Risks.Count + 1 : outcome);
        var wider = new Cohort(
            cohort.Time,
            outcomes,
            cohort.Z,
            [.. cohort.Risks, Name],
            cohort.Covariates,
            cohort.Entry
        );
        return (
            wider,
            data with
            {
                Censored = 0,
                CensoringAsRisk = true,
                Risks = wider.Risks,
                Events = wider.Events,
                Outcomes = [.. data.Outcomes.Select(value => value with { Risk = value.Risk ?? Name })],
            }
        );
    }

    /// <summary>Null if there are no error bars, or no coefficients to test.</summary>
    public static CensoringTest? Test(FittedModel fitted)
    {
        var shape = fitted.Model.Shape;
        int[] places =
        [
            .. Enumerable
                .Range(0, shape.Classes)
                .SelectMany(l => fitted.Model.Layout.HazardForm(l, shape.Risks - 1))
                .Where(place => place >= 0)
                .Distinct(),
        ];
        if (fitted.Covariance is not { } covariance || places.Length == 0)
            return null;
        var estimates = Vector<double>.Build.Dense(places.Length, i => fitted.Point[places[i]]);
        var statistic =
            estimates
            * Matrix<double>
                .Build.Dense(places.Length, places.Length, (i, j) => covariance.Matrix[places[i]][places[j]])
                .Solve(estimates);
        return new CensoringTest(statistic, places.Length, 1 - ChiSquared.CDF(places.Length, statistic));
    }

    public static string Verdict(CensoringTest? test) =>
        test is null
            ? "The coefficients of censoring cannot be tested, since there are none or they have no error bars."
            : FormattableString.Invariant(
                $"The coefficients of censoring are {(test.CompatibleWithZero ? "" : "not ")}compatible with zero "
            )
                + FormattableString.Invariant(
                    $"(χ² = {test.ChiSquare:0.0} on {test.Degrees} degrees of freedom, p {(test.P < 0.001 ? "< 0.001" : $"= {test.P:0.000}")})."
                )
                + (
                    test.CompatibleWithZero
                        ? ""
                        : " Either censoring depends on covariates or classes, or its base hazard needs more knots."
                );
}
