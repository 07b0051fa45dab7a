using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Inference.ErrorBars;
using Hicr.Engine.Models.Core;

namespace Hicr.Engine.Analyses.Results;

/// <summary>Finds estimates that, with no prior to hold them, went on until the likelihood was flat.</summary>
internal static class RunawayCheck
{
    // Per standard deviation, an estimate or an error bar this large means a hazard ratio beyond 20,000.
    private const double Limit = 10;

    public static IEnumerable<Warning> Find(Cohort cohort, Model model, double[] point, double[,]? curvature)
    {
        // A faint prior gives every parameter an error bar, and a huge one to those that the data leave free.
        var errors = curvature is null
            ? null
            : ParameterCovariance.FromCurvature(curvature, model, point, i => i < model.Layout.Penalised ? 1e-3 : 0);
        string[] names =
        [
            .. (
                from form in model.Layout.Forms.Index()
                from term in form.Item.Index()
                where
                    term.Item >= 0
                    && (
                        Math.Abs(point[term.Item]) > Limit
                        || (model.Ridge(term.Item) == 0 && errors?.StandardError(term.Item) > Limit)
                    )
                select Describe(form.Index, term.Index)
            ).Distinct(),
        ];
        if (names.Length > 0)
        {
            yield return new(
                "runaway",
                $"Without a prior, these estimates run off toward infinity: {string.Join("; ", names)}. "
                    + "Their values and intervals mean nothing. Use the default --prior gaussian, or fewer classes or covariates."
            );
        }

        string Describe(int form, int term)
        {
            var name = term == 0 ? "the frailty" : $"'{cohort.Covariates[term - 1].Name}'";
            var (classes, risks) = (model.Shape.Classes, model.Shape.Risks);
            return form >= classes * risks
                ? classes > 1
                    ? $"{name} in the odds of class {form - classes * risks + 2}"
                    : $"the spread of {name}"
                : $"{name} for risk '{cohort.Risks[form % risks]}'{(classes > 1 ? $" in class {form / risks + 1}" : "")}";
        }
    }
}
