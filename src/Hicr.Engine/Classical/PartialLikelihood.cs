using System.Runtime.CompilerServices;
using Hicr.Engine.Cohorts;

namespace Hicr.Engine.Classical;

/// <summary>How Cox regression treats events at the same time.</summary>
internal enum Ties { Efron, Breslow }

/// <summary>The log partial likelihood at one β, with its slope and the information.</summary>
internal sealed record PartialFit(double[] Beta, double LogLikelihood, double[] Score, double[][] Information);

/// <summary>Cox's partial likelihood over any risk sets, for one thread.</summary>
internal sealed class PartialLikelihood(Cohort cohort, RiskSets sets, Ties ties)
{
    private readonly double[] scratch = new double[cohort.Rows];

    public int Events => sets.EventRows.Length;

    public double[][] Z => cohort.Z;

    /// <summary>Each row's exp(β·z − shift) at the last β. The shift keeps them from overflowing.</summary>
    public double[] Relative { get; } = new double[cohort.Rows];

    /// <summary>Sets <see cref="Relative"/>, and returns the shift.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double MoveTo(double[] beta)
    {
        Array.Clear(scratch);
        for (var j = 0; j < beta.Length; j++)
            Columns.AddScaled(cohort.Z[j], beta[j], scratch);
        var shift = double.NegativeInfinity;
        foreach (var value in scratch)
            shift = value > shift ? value : shift;
        for (var row = 0; row < scratch.Length; row++)
            Relative[row] = Math.Exp(scratch[row] -= shift);
        return shift;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public PartialFit At(double[] beta)
    {
        MoveTo(beta);
        double logLikelihood = 0;
        foreach (var row in sets.EventRows)
            logLikelihood += scratch[row];

        // Efron lets the tied events leave the risk set by equal fractions, which gives each event a denominator of its own.
        double[] atRisk = sets.OverRiskSet(Relative), tied = sets.OverEvents(Relative);
        double[] hazard = new double[atRisk.Length], spared = new double[atRisk.Length], fractions = new double[Events], inverses = new double[Events];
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

        double[][] means = new double[beta.Length][];
        double[] score = new double[beta.Length], ones = new double[Events];
        Array.Fill(ones, 1);
        for (var j = 0; j < beta.Length; j++)
        {
            Columns.Multiply(Relative, cohort.Z[j], scratch);
            double[] sums = sets.OverRiskSet(scratch), tiedSums = sets.OverEvents(scratch), mean = means[j] = new double[Events];
            for (int k = 0, e = 0; k < sums.Length; k++)
            {
                for (var place = 0; place < sets.Events[k]; place++, e++)
                {
                    mean[e] = (sums[k] - fractions[e] * tiedSums[k]) * inverses[e];
                    score[j] += cohort.Z[j][sets.EventRows[e]] - mean[e];
                }
            }
        }

        // Summing z·zᵀ by row, weighted by each row's expected events, spares a p × p sum for every risk set.
        sets.OverFollowUp(hazard, scratch);
        foreach (var row in sets.EventRows)
            scratch[row] -= spared[sets.Last[row] - 1];
        Columns.Multiply(scratch, Relative, scratch);
        double[][] information = Columns.Gram(cohort.Z, scratch), ofMeans = Columns.Gram(means, ones);
        for (var j = 0; j < beta.Length; j++)
            Columns.AddScaled(ofMeans[j], -1, information[j]);
        return new PartialFit(beta, logLikelihood, score, information);
    }
}
