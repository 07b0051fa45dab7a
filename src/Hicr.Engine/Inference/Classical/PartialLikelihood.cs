using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Numerics.LinearAlgebra;

namespace Hicr.Engine.Inference.Classical;

/// <summary>The log partial likelihood at one β, with its gradient (the score) and the information.</summary>
internal sealed record PartialFit(double[] Beta, double LogLikelihood, double[] Score, double[][] Information)
{
    public bool IsFinite => double.IsFinite(LogLikelihood) && Information.All(row => row.All(double.IsFinite));
}

/// <summary>Cox's partial likelihood over the risk sets of one stratum, for one thread.</summary>
/// <remarks>
/// With r = w·exp(β·z) for a row of weight w, event e has the denominator D_e = Σ_{at risk} r − f_e·Σ_{tied events} r.
/// For d tied events, Efron's fractions f are 0, 1/d, …, (d − 1)/d, and Breslow's are all 0. As in R, each of them
/// counts by their mean weight m. With z̄_e the mean of z under the same sums:
/// <code>
/// log L       = Σ_e (w·β·z_e − m·log D_e)
/// score       = Σ_e (w·z_e − m·z̄_e)
/// information = Σ_rows (the row's expected events)·z·zᵀ − Σ_e m·z̄_e·z̄_eᵀ
/// </code>
/// Summing z·zᵀ by row spares a p × p sum for every risk set, and <see cref="TieSums"/> spares one for every tie.
/// </remarks>
internal sealed class PartialLikelihood(Cohort cohort, RiskSets sets, Ties ties)
{
    // One number for each row. The steps of an evaluation use it in turn.
    private readonly double[] scratch = new double[cohort.Rows];

    private readonly bool hasFractions = ties == Ties.Efron && sets.EventCounts.Any(count => count > 1);
    private readonly double[] unitWeights = Vectors.Filled(sets.Times.Length, 1);

    // For each time: Σ r over those at risk, and the sums over its events.
    private double[] atRisk = [];
    private readonly TieSums[] tieSums = new TieSums[sets.Times.Length];

    // Σ r·z over those at risk and over the tied events, each divided by the above, as [covariate][time].
    private readonly double[][] means = new double[cohort.Z.Length][];
    private readonly double[][] tiedParts = new double[cohort.Z.Length][];

    public Cohort Cohort => cohort;

    public RiskSets Sets => sets;

    /// <summary>Each row's w·exp(β·z − shift) at the last β. The shift keeps them from overflowing.</summary>
    public double[] RelativeHazards { get; } = new double[cohort.Rows];

    /// <summary>Sets <see cref="RelativeHazards"/>, and returns the shift: the largest β·z.</summary>
    public double MoveTo(double[] beta) => MoveTo(beta, logRelativeHazards: scratch);

    public PartialFit Evaluate(double[] beta)
    {
        var logRelativeHazards = scratch;
        MoveTo(beta, logRelativeHazards);
        double logLikelihood = 0;
        foreach (var row in sets.EventRows)
            logLikelihood += cohort.WeightOf(row) * logRelativeHazards[row];

        atRisk = sets.SumOverRiskSets(RelativeHazards);
        var tied = sets.SumOverEvents(RelativeHazards);
        for (var k = 0; k < tieSums.Length; k++)
        {
            var fractions = ties == Ties.Efron ? sets.EventCounts[k] : 1;
            tieSums[k] = TieSums.Compute(sets.EventWeights[k], fractions, tiedShare: tied[k] / atRisk[k]);
            logLikelihood -= sets.EventWeights[k] * Math.Log(atRisk[k]) + tieSums[k].Log;
        }

        for (var j = 0; j < beta.Length; j++)
            UpdateMeans(j);
        return new PartialFit(beta, logLikelihood, WeightedScore(unitWeights), WeightedInformation(unitWeights));
    }

    /// <summary>
    /// The score at the last β evaluated, with the events at each time counted by that time's weight.
    /// </summary>
    public double[] WeightedScore(double[] timeWeights)
    {
        var score = new double[cohort.Z.Length];
        for (var j = 0; j < score.Length; j++)
        {
            foreach (var row in sets.EventRows)
                score[j] += timeWeights[sets.EventTimeIndex(row)] * cohort.WeightOf(row) * cohort.Z[j][row];
            for (var k = 0; k < tieSums.Length; k++)
                score[j] -= timeWeights[k] * SumOfMeans(j, k);
        }

        return score;
    }

    /// <summary>The information at the last β evaluated, with the events counted in the same way.</summary>
    public double[][] WeightedInformation(double[] timeWeights)
    {
        var expectedEvents = scratch;
        SumOverExposure(k => timeWeights[k] * tieSums[k].One, k => timeWeights[k] * tieSums[k].F, expectedEvents);
        var information = Vectors.Gram(cohort.Z, expectedEvents);

        // Σ_e m·(a − f·t)·(a − f·t)ᵀ/D², with the square completed in f.
        var centres = Array.ConvertAll(tieSums, sums => sums.FOverSquare / sums.OneOverSquare);
        var centred = hasFractions ? [.. means.Select((_, j) => CentredMeans(j, centres))] : means;
        Subtract(centred, k => tieSums[k].OneOverSquare);
        if (hasFractions)
            Subtract(tiedParts, k => tieSums[k].FSquaredOverSquare - centres[k] * tieSums[k].FOverSquare);
        return information;

        void Subtract(double[][] columns, Func<int, double> factor) =>
            Vectors.AddScaled(
                Vectors.Gram(columns, [.. timeWeights.Select((weight, k) => weight * factor(k))]),
                -1,
                information
            );
    }

    /// <summary>
    /// Each row's weighted share of one covariate's score at the last β evaluated: R's score residuals.
    /// </summary>
    public double[] ScoreResiduals(int j)
    {
        var z = cohort.Z[j];
        var expectedEvents = scratch;
        SumOverExposure(k => tieSums[k].One, k => tieSums[k].F, expectedEvents);

        // Each row starts from its expected events times the mean z at their times.
        var residuals = new double[cohort.Rows];
        SumOverExposure(
            k => means[j][k] * tieSums[k].OneOverSquare - tiedParts[j][k] * tieSums[k].FOverSquare,
            k => means[j][k] * tieSums[k].FOverSquare - tiedParts[j][k] * tieSums[k].FSquaredOverSquare,
            residuals
        );
        for (var row = 0; row < residuals.Length; row++)
            residuals[row] -= expectedEvents[row] * z[row];

        foreach (var row in sets.EventRows)
        {
            var k = sets.EventTimeIndex(row);
            residuals[row] += cohort.WeightOf(row) * (z[row] - SumOfMeans(j, k) / sets.EventWeights[k]);
        }

        return residuals;
    }

    private double MoveTo(double[] beta, double[] logRelativeHazards)
    {
        Array.Clear(logRelativeHazards);
        for (var j = 0; j < beta.Length; j++)
            Vectors.AddScaled(cohort.Z[j], beta[j], logRelativeHazards);

        var shift = double.NegativeInfinity;
        foreach (var value in logRelativeHazards)
        {
            if (value > shift)
                shift = value;
        }

        var weights = cohort.Weights;
        for (var row = 0; row < logRelativeHazards.Length; row++)
        {
            logRelativeHazards[row] -= shift;
            RelativeHazards[row] = (weights?[row] ?? 1) * Math.Exp(logRelativeHazards[row]);
        }

        return shift;
    }

    private void UpdateMeans(int j)
    {
        var weightedZ = scratch;
        Vectors.Multiply(RelativeHazards, cohort.Z[j], weightedZ);
        means[j] = ShareOfAtRisk(sets.SumOverRiskSets(weightedZ));

        // Where every fraction is 0 any numbers will do for the tied sums, which saves a pass.
        tiedParts[j] = hasFractions ? ShareOfAtRisk(sets.SumOverEvents(weightedZ)) : means[j];
    }

    private double[] ShareOfAtRisk(double[] sums)
    {
        for (var k = 0; k < sums.Length; k++)
            sums[k] /= atRisk[k];
        return sums;
    }

    /// <summary>Σ m·z̄_e over the events at one time.</summary>
    private double SumOfMeans(int j, int k) => means[j][k] * tieSums[k].One - tiedParts[j][k] * tieSums[k].F;

    private double[] CentredMeans(int j, double[] centres) =>
        [.. centres.Select((centre, k) => means[j][k] - centre * tiedParts[j][k])];

    /// <summary>Writes each row's r·Σ value/(Σ_{at risk} r) over the times at which it is at risk.</summary>
    /// <param name="value">Each time's value.</param>
    /// <param name="spared">What is taken off that for those who have the event then.</param>
    /// <param name="sums">Gets the result.</param>
    private void SumOverExposure(Func<int, double> value, Func<int, double> spared, double[] sums)
    {
        sets.SumOverFollowUp([.. atRisk.Select((total, k) => value(k) / total)], sums);
        foreach (var row in sets.EventRows)
        {
            var k = sets.EventTimeIndex(row);
            sums[row] -= spared(k) / atRisk[k];
        }

        Vectors.Multiply(sums, RelativeHazards, sums);
    }
}
