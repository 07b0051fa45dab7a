using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Inference.ErrorBars;
using Hicr.Engine.Models.Core;

namespace Hicr.Engine.Analyses.Results;

/// <summary>One coefficient of one class's hazard of one risk, and where it is in a model's parameters.</summary>
/// <param name="LatentClass">The class, counted from 0.</param>
/// <param name="Risk">The risk's name.</param>
/// <param name="Covariate">The covariate. The frailty has one of its own, with a standard deviation of 1.</param>
/// <param name="Parameter">Its place in a point, or null if it is fixed at 0.</param>
internal sealed record CoefficientSlot(int LatentClass, string Risk, Covariate Covariate, int? Parameter)
{
    /// <summary>Every coefficient in the order of result.json: by class, then by risk, and the frailty first.</summary>
    public static List<CoefficientSlot> List(Model model, Cohort cohort)
    {
        Covariate[] covariates = [new Covariate(Covariate.Frailty, 0, 1), .. cohort.Covariates];
        List<CoefficientSlot> slots = [];
        for (var l = 0; l < model.Shape.Classes; l++)
        {
            foreach (var (r, risk) in cohort.Risks.Index())
            {
                foreach (var (covariate, place) in covariates.Zip(model.Layout.HazardForm(l, r)))
                    slots.Add(new CoefficientSlot(l, risk, covariate, place == Layout.FixedAtZero ? null : place));
            }
        }
        return slots;
    }

    /// <summary>For one raw unit of each. It is 0 if either is fixed, and null if there are no error bars.</summary>
    public double? CovarianceWith(CoefficientSlot other, ParameterCovariance? covariance)
    {
        if (covariance is null)
            return null;
        if (Parameter is not { } own || other.Parameter is not { } others)
            return 0;
        return covariance.Matrix[own][others] / (Covariate.Sd * other.Covariate.Sd);
    }
}
