using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Inference.ErrorBars;

namespace Hicr.Engine.Analyses.Results;

/// <summary>How much a coefficient varies between people, per standard deviation of its covariate. A spread of 0 has no error bar.</summary>
internal sealed record Spread(string Risk, string Term, double Sd, double? Se);

/// <summary>A covariate's effect on the odds of a class against class 1: β per standard deviation, and the ratio per raw unit.</summary>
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
    private const double NoSpread = 1e-3;

    public static IEnumerable<Spread> Spreads(Cohort cohort, FittedModel fitted)
    {
        var model = fitted.Model;
        var spreads = model.Spreads(fitted.Point);
        var errors = spreads.Length == 0 ? null : fitted.Covariance?.StandardErrors(model.Spreads, fitted.Point);
        return from i in Enumerable.Range(0, spreads.Length)
            let term = i % model.Shape.Terms
            where model.Varies(term)
            select new Spread(
                cohort.Risks[i / model.Shape.Terms],
                term == 0 ? Covariate.Frailty : cohort.Covariates[term - 1].Name,
                spreads[i],
                spreads[i] < NoSpread ? null : errors?[i]
            );
    }

    public static IEnumerable<Membership> Memberships(Cohort cohort, FittedModel fitted) =>
        from form in fitted.Model.WeightForms.Index()
        from covariate in cohort.Covariates.Index()
        let place = form.Item[covariate.Index + 1]
        let one = Coefficient.FromEstimate(
            form.Index + 2,
            "",
            covariate.Item.Name,
            fitted.Point[place],
            fitted.Covariance?.StandardError(place),
            covariate.Item.Sd
        )
        select new Membership(one.Class, one.Term, one.Beta, one.Se, one.HazardRatio, one.Low, one.High);
}
