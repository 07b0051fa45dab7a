using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Numerics.LinearAlgebra;

namespace Hicr.Engine.Inference.Classical;

/// <summary>How Cox regression treats events at the same time.</summary>
internal enum Ties
{
    Efron,
    Breslow,
}

/// <summary>The log partial likelihood at one β, with its slope and the information.</summary>
internal sealed record PartialFit(double[] Beta, double LogLikelihood, double[] Score, double[][] Information);

/// <summary>Cox's partial likelihood over any risk sets, for one thread.</summary>
internal sealed class PartialLikelihood(Cohort cohort, RiskSets sets, Ties ties)
{
    private readonly double[] scratch = new double[cohort.Rows],
        ones = [.. Enumerable.Repeat(1.0, sets.EventRows.Length)];

    // Each covariate's mean over each event's risk set.
    private readonly double[][] means = Array.ConvertAll(cohort.Z, _ => new double[sets.EventRows.Length]);

    public int Events => sets.EventRows.Length;

    public double[][] Z => cohort.Z;

    /// <summary>Each row's exp(β·z − shift) at the last β. The shift keeps them from overflowing.</summary>
    public double[] Relative { get; } = new double[cohort.Rows];

    /// <summary>Sets <see cref="Relative"/>, and returns the shift.</summary>
    public double MoveTo(double[] beta)
    {
        Array.Clear(scratch);
        for (var j = 0; j < beta.Length; j++)
            Vectors.AddScaled(cohort.Z[j], beta[j], scratch);
        var shift = double.NegativeInfinity;
        foreach (var value in scratch)
            shift = value > shift ? value : shift;
        for (var row = 0; row < scratch.Length; row++)
            Relative[row] = Math.Exp(scratch[row] -= shift);
        return shift;
    }

    public PartialFit At(double[] beta)
    {
        MoveTo(beta);
        double logLikelihood = 0;
        foreach (var row in sets.EventRows)
            logLikelihood += scratch[row];

        // Efron lets the tied events leave the risk set by equal fractions, which gives each event a denominator of its own.
        double[] atRisk = sets.OverRiskSet(Relative),
            tied = sets.OverEvents(Relative);
        double[] hazard = new double[atRisk.Length],
            spared = new double[atRisk.Length],
            fractions = new double[Events],
            inverses = new double[Events];
        for (int k = 0, e = 0; k < atRisk.Length; k++)
        {
            for (var place = 0; place < sets.Events[k]; place++, e++)
            {
                fractions[e] = ties == Ties.Efron ? (double)place / sets.Events[k] : 0;
                inverses[e] = 1 / (atRisk[k] - fractions[e] * tied[k]);
                logLikelihood += Math.Log(inverses[e]);
                hazard[k] += inverses[e];
                spared[k] += fractions[e] * inverses[e];
            }
        }

        var score = new double[beta.Length];
        var hasFractions = ties == Ties.Efron && atRisk.Length < Events;
        for (var j = 0; j < beta.Length; j++)
        {
            Vectors.Multiply(Relative, cohort.Z[j], scratch);
            double[] sums = sets.OverRiskSet(scratch),
                tiedSums = hasFractions ? sets.OverEvents(scratch) : sums,
                mean = means[j],
                z = cohort.Z[j];
            var (counts, rows, slope) = (sets.Events, sets.EventRows, 0.0);
            for (int k = 0, e = 0; k < sums.Length; k++)
            {
                for (var place = 0; place < counts[k]; place++, e++)
                {
                    mean[e] = (sums[k] - fractions[e] * tiedSums[k]) * inverses[e];
                    slope += z[rows[e]] - mean[e];
                }
            }

            score[j] = slope;
        }

        // Summing z·zᵀ by row, weighted by each row's expected events, spares a p × p sum for every risk set.
        sets.OverFollowUp(hazard, scratch);
        foreach (var row in sets.EventRows)
            scratch[row] -= spared[sets.Last[row] - 1];
        Vectors.Multiply(scratch, Relative, scratch);
        double[][] information = Vectors.Gram(cohort.Z, scratch),
            ofMeans = Vectors.Gram(means, ones);
        for (var j = 0; j < beta.Length; j++)
            Vectors.AddScaled(ofMeans[j], -1, information[j]);
        return new PartialFit(beta, logLikelihood, score, information);
    }
}
