using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Inference.ErrorBars;
using Hicr.Engine.Models.Core;

namespace Hicr.Engine.Analyses.Results;

/// <summary>Finds estimates that, with no prior to hold them, went on until the likelihood was flat.</summary>
internal static class RunawayCheck
{
    // Per standard deviation, an estimate or an error bar this large means a hazard ratio beyond 20,000.
    private const double Limit = 10;

    // So faint a prior gives every parameter an error bar, and a huge one to those that the data leave free.
    private const double FaintPrior = 1e-3;

    /// <summary>One warning that names them all, or none.</summary>
    public static IEnumerable<Warning> Find(Cohort cohort, Model model, double[] point, double[,]? curvature)
    {
        double PriorCurvature(int parameter) => parameter < model.Layout.Penalised ? FaintPrior : 0;
        var covariance = curvature is null
            ? null
            : ParameterCovariance.FromCurvature(curvature, model, point, PriorCurvature);

        List<string> names = [];
        foreach (var (form, parameters) in model.Layout.Forms.Index())
        {
            foreach (var (term, parameter) in parameters.Index())
            {
                if (parameter != Layout.FixedAtZero && HasRunAway(model, point, covariance, parameter))
                    names.Add(Describe(cohort, model.Shape, form, term));
            }
        }
        var shapes = model.Shape.ShapeTerms;
        for (var i = 0; i < shapes.Size; i++)
        {
            if (!HasRunAway(model, point, covariance, model.Layout.FirstGamma + i))
                continue;
            var term = NamedTerm.From(shapes.TermOf(i), DataSummary.Describe(cohort));
            names.Add($"{term} for risk '{term.Risk}'");
        }

        if (names.Count == 0)
            return [];

        var message =
            $"Without a prior, these estimates run off toward infinity: {string.Join("; ", names.Distinct())}. "
            + "Their values and intervals mean nothing. "
            + "Use the default --prior gaussian, or fewer classes or covariates.";
        return [new Warning("runaway", message)];
    }

    private static bool HasRunAway(Model model, double[] point, ParameterCovariance? covariance, int parameter)
    {
        if (Math.Abs(point[parameter]) > Limit)
            return true;

        // A parameter with a ridge is free in any data, so its error bar tells nothing.
        return model.Ridge(parameter) == 0 && covariance?.StandardError(parameter) > Limit;
    }

    /// <summary>Names a term of one of the model's linear forms, of which the first L·R are hazards.</summary>
    private static string Describe(Cohort cohort, ModelShape shape, int form, int term)
    {
        var name = term == 0 ? "the frailty" : $"'{cohort.Covariates[term - 1].Name}'";
        var hazardForms = shape.Classes * shape.Risks;
        if (form >= hazardForms)
            return shape.Classes > 1
                ? $"{name} in the odds of class {form - hazardForms + 2}"
                : $"the spread of {name}";

        var (latentClass, risk) = Math.DivRem(form, shape.Risks);
        var inClass = shape.Classes > 1 ? $" in class {latentClass + 1}" : "";
        return $"{name} for risk '{cohort.Risks[risk]}'{inClass}";
    }
}
