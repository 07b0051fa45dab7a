using Hicr.Engine.Frame.Cohorts;

namespace Hicr.Engine.Inference.Classical;

/// <summary>
/// Regression on the subdistribution hazard (Fine and Gray, 1999), with the sandwich variance of R's cmprsk.
/// Each stratum has a censoring curve of its own.
/// </summary>
internal static class FineGray
{
    /// <summary>
    /// Fits the risk with this place, from 0, to one imputation. Everybody must have been followed from time 0.
    /// </summary>
    public static Regression Estimate(Cohort cohort, int risk)
    {
        var likelihood = new StratifiedLikelihood(cohort, rows => new PartialLikelihood(
            rows,
            new SubdistributionSets(rows, risk, new Censoring(rows)),
            Ties.Breslow
        ));
        return likelihood.WithSandwich(NewtonRaphson.Maximise(likelihood), Residuals);
    }

    private static double[][] Residuals(PartialLikelihood stratum)
    {
        var residuals = new FineGrayResiduals(
            stratum.Cohort,
            (SubdistributionSets)stratum.Sets,
            stratum.RelativeHazards
        );
        return Array.ConvertAll(stratum.Cohort.Z, residuals.ForCovariate);
    }
}
