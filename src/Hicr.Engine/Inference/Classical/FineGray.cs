using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Numerics.LinearAlgebra;

namespace Hicr.Engine.Inference.Classical;

/// <summary>
/// Regression on the subdistribution hazard (Fine and Gray, 1999), with the sandwich variance of R's cmprsk.
/// </summary>
internal static class FineGray
{
    /// <summary>Fits the risk with this place, from 0. Everybody must have been followed from time 0.</summary>
    public static Regression Estimate(Cohort cohort, int risk, Censoring censoring)
    {
        var sets = new SubdistributionSets(cohort, risk, censoring);
        var likelihood = new PartialLikelihood(cohort, sets, Ties.Breslow);
        var regression = NewtonRaphson.Maximise(likelihood);

        likelihood.MoveTo(regression.Beta);
        var scoreResiduals = new FineGrayResiduals(cohort, sets, censoring, likelihood.RelativeHazards);
        var residuals = Array.ConvertAll(cohort.Z, scoreResiduals.ForCovariate);
        var meat = Vectors.Gram(residuals, Vectors.Filled(cohort.Rows, 1));
        return regression with { Covariance = Sandwich(regression.Covariance, meat) };
    }

    /// <summary>I⁻¹·(Σ_rows residual·residualᵀ)·I⁻¹, where the bread I⁻¹ is the inverse information.</summary>
    private static double[][] Sandwich(double[][] bread, double[][] meat) =>
        TimesSymmetric(TimesSymmetric(bread, meat), bread);

    /// <summary>The matrix product A·B for a symmetric B, whose rows serve as its columns.</summary>
    private static double[][] TimesSymmetric(double[][] a, double[][] b)
    {
        var product = Vectors.Zeros(a.Length, b.Length);
        for (var i = 0; i < a.Length; i++)
        {
            for (var j = 0; j < b.Length; j++)
                product[i][j] = Vectors.Dot(a[i], b[j]);
        }
        return product;
    }
}
