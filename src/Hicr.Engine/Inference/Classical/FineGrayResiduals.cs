using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Numerics.LinearAlgebra;

namespace Hicr.Engine.Inference.Classical;

/// <summary>Each person's influence on the Fine–Gray score, η + ψ, from which the sandwich variance is made.</summary>
/// <remarks>
/// η is the score residual with the censoring curve G taken as known, and ψ allows for G having been estimated.
/// With r = exp(β·z), the weights w of the risk sets, their mean z̄ and the base hazard's jumps dΛ at event times t:
/// <code>
/// η_i  = [event]·(z_i − z̄(t_i)) − r_i·Σ_t w_i(t)·(z_i − z̄(t))·dΛ(t)
/// ψ_i  = [censored]·q(t_i)/n(t_i) − Σ_{u ≤ t_i} q(u)/n(u) · c(u)/n(u)
/// q(u) = Σ_{competing j with t_j &lt; u} r_j·Σ_{t ≥ u} w_j(t)·(z_j − z̄(t))·dΛ(t)
/// </code>
/// At the exit time u, n(u) people are at risk and c(u) are censored. A row's weight multiplies its residual,
/// and counts in r, n and c.
/// </remarks>
internal sealed class FineGrayResiduals
{
    private readonly Cohort cohort;
    private readonly SubdistributionSets sets;
    private readonly Censoring censoring;

    // For each row: r, Σ_t w(t)·dΛ(t), and room for r·z.
    private readonly double[] relativeHazards;
    private readonly double[] exposures;
    private readonly double[] weightedZ;

    // For each event time: Σ w·r over its risk set, and dΛ.
    private readonly double[] atRisk;
    private readonly double[] hazards;

    // For each exit time: the two sums in q that no covariate enters.
    private readonly double[] earlierRelativeHazards;
    private readonly double[] laterHazards;

    public FineGrayResiduals(Cohort cohort, SubdistributionSets sets, double[] relativeHazards)
    {
        this.cohort = cohort;
        this.sets = sets;
        censoring = sets.Censoring;
        this.relativeHazards = relativeHazards;
        weightedZ = new double[cohort.Rows];

        atRisk = sets.SumOverRiskSets(relativeHazards);
        hazards = new double[atRisk.Length];
        for (var k = 0; k < hazards.Length; k++)
            hazards[k] = sets.EventWeights[k] / atRisk[k];

        exposures = new double[cohort.Rows];
        sets.SumOverFollowUp(hazards, exposures);
        earlierRelativeHazards = SumOverEarlierCompetingEvents(relativeHazards);
        laterHazards = SumOverLaterEventTimes(hazards);
    }

    /// <summary>η + ψ of every row, for the covariate with these values.</summary>
    public double[] ForCovariate(double[] z)
    {
        Vectors.Multiply(relativeHazards, z, weightedZ);
        var means = sets.SumOverRiskSets(weightedZ);
        var meanHazards = new double[means.Length];
        for (var k = 0; k < means.Length; k++)
        {
            means[k] /= atRisk[k];
            meanHazards[k] = means[k] * hazards[k];
        }

        // Each row starts from its Σ_t w(t)·z̄(t)·dΛ(t).
        var residuals = new double[z.Length];
        sets.SumOverFollowUp(meanHazards, residuals);

        var (ifCensored, expectedSoFar) = CensoringTerms(meanHazards);
        for (var row = 0; row < z.Length; row++)
        {
            var u = censoring.ExitIndex[row];
            var whileAtRisk = relativeHazards[row] * (residuals[row] - z[row] * exposures[row]);
            var atCensoring = cohort.Outcome[row] == 0 ? ifCensored[u] : 0;
            residuals[row] = whileAtRisk + cohort.WeightOf(row) * (atCensoring - expectedSoFar[u]);
        }

        foreach (var row in sets.EventRows)
            residuals[row] += cohort.WeightOf(row) * (z[row] - means[sets.EventTimeIndex(row)]);
        return residuals;
    }

    /// <summary>The two terms of ψ at each exit time: q/n, and the running sum of q/n · c/n.</summary>
    private (double[] IfCensored, double[] ExpectedSoFar) CensoringTerms(double[] meanHazards)
    {
        // As w_j(t) = G(t−)/G(t_j−), the double sum in q falls apart into sums before u and sums from u on.
        var earlierWeightedZ = SumOverEarlierCompetingEvents(weightedZ);
        var laterMeanHazards = SumOverLaterEventTimes(meanHazards);

        // These arrays can be as long as the cohort, so the results overwrite the sums.
        var ifCensored = earlierWeightedZ;
        var expectedSoFar = laterMeanHazards;
        double expected = 0;
        for (var u = 0; u < ifCensored.Length; u++)
        {
            var q = earlierWeightedZ[u] * laterHazards[u] - earlierRelativeHazards[u] * laterMeanHazards[u];
            ifCensored[u] = q / censoring.AtRisk[u];
            expected += ifCensored[u] * censoring.Censored[u] / censoring.AtRisk[u];
            expectedSoFar[u] = expected;
        }
        return (ifCensored, expectedSoFar);
    }

    /// <summary>For each exit time, Σ value/G(t_j−) over the rows j with a competing event before it.</summary>
    private double[] SumOverEarlierCompetingEvents(double[] values)
    {
        var sums = new double[censoring.Times.Length];
        foreach (var row in sets.CompetingRows)
            sums[censoring.ExitIndex[row]] += values[row];

        double earlier = 0;
        for (var u = 0; u < sums.Length; u++)
        {
            var atThisTime = sums[u] / censoring.UncensoredBefore[u];
            sums[u] = earlier;
            earlier += atThisTime;
        }
        return sums;
    }

    /// <summary>For each exit time, Σ value·G(t−) over the event times t from it on.</summary>
    private double[] SumOverLaterEventTimes(double[] values)
    {
        var sums = new double[censoring.Times.Length];
        for (var k = 0; k < values.Length; k++)
            sums[sets.CensoringIndex[k]] = values[k] * sets.UncensoredBefore[k];
        for (var u = sums.Length - 2; u >= 0; u--)
            sums[u] += sums[u + 1];
        return sums;
    }
}
