using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Numerics.LinearAlgebra;

namespace Hicr.Engine.Inference.Classical;

/// <summary>Regression on the subdistribution hazard (Fine and Gray, 1999), with the robust errors of R's cmprsk.</summary>
internal sealed class FineGray
{
    private readonly Cohort cohort;
    private readonly Censoring censoring;
    private readonly SubdistributionSets sets;
    private readonly PartialLikelihood likelihood;

    private FineGray(Cohort cohort, int risk, Censoring censoring)
    {
        (this.cohort, this.censoring) = (cohort, censoring);
        sets = new SubdistributionSets(cohort, risk, censoring);
        likelihood = new PartialLikelihood(cohort, sets, Ties.Breslow);
    }

    /// <summary>Fits the risk with this place, from 0. Everybody must have been followed from time 0.</summary>
    public static Regression Estimate(Cohort cohort, int risk, Censoring censoring) =>
        new FineGray(cohort, risk, censoring).Fit();

    private Regression Fit()
    {
        var regression = Regression.Maximise(likelihood);
        likelihood.MoveTo(regression.Beta);
        double[] atRisk = sets.OverRiskSet(likelihood.Relative),
            exposure = new double[cohort.Rows],
            scratch = new double[cohort.Rows];
        double[] hazard = [.. atRisk.Select((sum, k) => sets.Events[k] / sum)];
        sets.OverFollowUp(hazard, exposure);
        double[] stayed = Stayed(likelihood.Relative),
            toCome = ToCome(hazard);
        var residuals = Array.ConvertAll(cohort.Z, Residuals);

        Array.Fill(scratch, 1);
        var meat = Vectors.Gram(residuals, scratch);
        var half = Array.ConvertAll(regression.Covariance, bread =>
            Array.ConvertAll(meat, row => Vectors.Dot(row, bread))
        );
        return regression with
        {
            Covariance = Array.ConvertAll(half, row =>
                Array.ConvertAll(regression.Covariance, bread => Vectors.Dot(row, bread))
            ),
        };

        // Each row's part of one covariate's score (η), plus its sway on the score through the estimate of G (ψ).
        double[] Residuals(double[] z)
        {
            Vectors.Multiply(likelihood.Relative, z, scratch);
            double[] mean = sets.OverRiskSet(scratch),
                meanHazard = new double[mean.Length],
                residual = new double[z.Length];
            for (var k = 0; k < mean.Length; k++)
                meanHazard[k] = (mean[k] /= atRisk[k]) * hazard[k];
            double[] sway = Stayed(scratch),
                drift = ToCome(meanHazard);
            double running = 0;
            for (var u = 0; u < sway.Length; u++)
            {
                sway[u] = (sway[u] * toCome[u] - stayed[u] * drift[u]) / censoring.AtRisk[u];
                drift[u] = running += sway[u] * censoring.Censored[u] / censoring.AtRisk[u];
            }

            sets.OverFollowUp(meanHazard, residual);
            for (var row = 0; row < z.Length; row++)
            {
                var u = censoring.Place[row];
                residual[row] =
                    likelihood.Relative[row] * (residual[row] - z[row] * exposure[row])
                    + (cohort.Outcome[row] == 0 ? sway[u] : 0)
                    - drift[u];
            }

            foreach (var row in sets.EventRows)
                residual[row] += z[row] - mean[sets.Last[row] - 1];
            return residual;
        }
    }

    /// <summary>For each distinct time, the sum of value/G over the competing events before it.</summary>
    private double[] Stayed(double[] values)
    {
        var sums = new double[censoring.Times.Length];
        foreach (var row in sets.CompetingRows)
            sums[censoring.Place[row]] += values[row];
        double running = 0;
        for (var u = 0; u < sums.Length; u++)
            (sums[u], running) = (running, running + sums[u] / censoring.Before[u]);
        return sums;
    }

    /// <summary>For each distinct time, the sum of value·G over the event times from it on.</summary>
    private double[] ToCome(double[] values)
    {
        var sums = new double[censoring.Times.Length];
        for (var k = 0; k < values.Length; k++)
            sums[sets.Places[k]] = values[k] * sets.Uncensored[k];
        for (var u = sums.Length - 2; u >= 0; u--)
            sums[u] += sums[u + 1];
        return sums;
    }
}
