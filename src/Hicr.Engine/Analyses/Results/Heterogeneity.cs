using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Inference.ErrorBars;

namespace Hicr.Engine.Analyses.Results;

/// <summary>How much a coefficient varies between people, per standard deviation of its covariate.</summary>
internal sealed record Spread(string Risk, string Term, double Sd, double? Se);

/// <summary>
/// A covariate's effect on the odds of a class against class 1: β per standard deviation, and the ratio per raw unit.
/// </summary>
internal sealed record Membership(
    int Class,
    string Term,
    double Beta,
    double? Se,
    double? OddsRatio,
    double? Low,
    double? High
);

/// <summary>The estimates that only some models have.</summary>
internal static class Heterogeneity
{
    // A smaller spread is on its bound of 0, where an error bar means nothing.
    private const double NoSpread = 1e-3;

    /// <summary>Empty for a model with classes.</summary>
    public static List<Spread> Spreads(Cohort cohort, FittedModel fitted)
    {
        var model = fitted.Model;
        var deviations = model.Spreads(fitted.Point);
        if (deviations.Length == 0)
            return [];

        var errors = fitted.Covariance?.StandardErrors(model.Spreads, fitted.Point);
        List<Spread> spreads = [];
        for (var i = 0; i < deviations.Length; i++)
        {
            var (risk, term) = Math.DivRem(i, model.Shape.Terms);
            if (!model.Varies(term))
                continue;

            var name = term == 0 ? Covariate.Frailty : cohort.Covariates[term - 1].Name;
            var error = deviations[i] < NoSpread ? null : errors?[i];
            spreads.Add(new Spread(cohort.Risks[risk], name, deviations[i], error));
        }
        return spreads;
    }

    /// <summary>Empty unless the class weights depend on the covariates.</summary>
    public static List<Membership> Memberships(Cohort cohort, FittedModel fitted)
    {
        List<Membership> memberships = [];
        foreach (var (index, form) in fitted.Model.WeightForms.Index())
        {
            // Class 1 is the reference and has no form, and a form begins with its intercept.
            var latentClass = index + 2;
            foreach (var (covariate, parameter) in cohort.Covariates.Zip(form[1..]))
            {
                var beta = fitted.Point[parameter];
                var se = fitted.Covariance?.StandardError(parameter);
                var odds = Coefficient.FromEstimate(
                    latentClass,
                    risk: "",
                    covariate.Name,
                    beta,
                    se,
                    covariate.Sd,
                    fitted.Pooling(parameter)
                );
                memberships.Add(
                    new Membership(latentClass, odds.Term, beta, se, odds.HazardRatio, odds.Low, odds.High)
                );
            }
        }
        return memberships;
    }
}
