using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Numerics.LinearAlgebra;

namespace Hicr.Engine.Inference.Classical;

/// <summary>The log partial likelihood at one β, with its gradient (the score) and the information.</summary>
internal sealed record PartialFit(double[] Beta, double LogLikelihood, double[] Score, double[][] Information)
{
    public bool IsFinite => double.IsFinite(LogLikelihood) && Information.All(row => row.All(double.IsFinite));
}

/// <summary>Cox's partial likelihood over any risk sets, for one thread.</summary>
/// <remarks>
/// With r = exp(β·z), event e has the denominator D_e = Σ_{at risk} r − f_e·Σ_{tied events} r. For d tied events,
/// Efron's fractions f are 0, 1/d, …, (d − 1)/d, and Breslow's are all 0. With z̄_e the mean of z under the same sums:
/// <code>
/// log L       = Σ_e (β·z_e − log D_e)
/// score       = Σ_e (z_e − z̄_e)
/// information = Σ_rows (the row's expected events)·z·zᵀ − Σ_e z̄_e·z̄_eᵀ
/// </code>
/// Summing z·zᵀ by row spares a p × p sum for every risk set.
/// </remarks>
internal sealed class PartialLikelihood(Cohort cohort, RiskSets sets, Ties ties)
{
    // One number for each row. The steps of an evaluation use it in turn.
    private readonly double[] scratch = new double[cohort.Rows];

    // f_e and 1/D_e, with the events in order of time.
    private readonly double[] fractions = TieFractions(sets, ties);
    private readonly double[] inverseDenominators = new double[sets.EventRows.Length];

    // z̄, as [covariate][event].
    private readonly double[][] riskSetMeans = Vectors.Zeros(cohort.Z.Length, sets.EventRows.Length);
    private readonly double[] unitWeights = Vectors.Filled(sets.Times.Length, 1);

    public int Events => sets.EventRows.Length;

    /// <summary>The standardised covariates, as [covariate][row].</summary>
    public double[][] Z => cohort.Z;

    /// <summary>Each row's exp(β·z − shift) at the last β. The shift keeps them from overflowing.</summary>
    public double[] RelativeHazards { get; } = new double[cohort.Rows];

    /// <summary>Sets <see cref="RelativeHazards"/>, and returns the shift: the largest β·z.</summary>
    public double MoveTo(double[] beta) => MoveTo(beta, logRelativeHazards: scratch);

    public PartialFit Evaluate(double[] beta)
    {
        var logRelativeHazards = scratch;
        MoveTo(beta, logRelativeHazards);
        UpdateDenominators();

        double logLikelihood = 0;
        foreach (var row in sets.EventRows)
            logLikelihood += logRelativeHazards[row];
        foreach (var inverse in inverseDenominators)
            logLikelihood += Math.Log(inverse);

        var score = new double[beta.Length];
        for (var j = 0; j < beta.Length; j++)
        {
            UpdateRiskSetMeans(cohort.Z[j], riskSetMeans[j]);
            score[j] = Score(cohort.Z[j], riskSetMeans[j]);
        }

        return new PartialFit(beta, logLikelihood, score, WeightedInformation(unitWeights));
    }

    /// <summary>
    /// The score at the last β evaluated, with the events at each time counted by that time's weight.
    /// </summary>
    public double[] WeightedScore(double[] timeWeights)
    {
        var eventWeights = ForEachEvent(timeWeights);
        var score = new double[cohort.Z.Length];
        for (var j = 0; j < score.Length; j++)
        {
            foreach (var row in sets.EventRows)
                score[j] += timeWeights[sets.EventTimeIndex(row)] * cohort.Z[j][row];
            score[j] -= Vectors.Dot(eventWeights, riskSetMeans[j]);
        }
        return score;
    }

    /// <summary>The information at the last β evaluated, with the events counted in the same way.</summary>
    public double[][] WeightedInformation(double[] timeWeights)
    {
        var expectedEvents = scratch;
        WriteExpectedEvents(timeWeights, expectedEvents);
        var information = Vectors.Gram(cohort.Z, expectedEvents);
        var meanProducts = Vectors.Gram(riskSetMeans, ForEachEvent(timeWeights));
        for (var j = 0; j < information.Length; j++)
            Vectors.AddScaled(meanProducts[j], -1, information[j]);
        return information;
    }

    private static double[] TieFractions(RiskSets sets, Ties ties)
    {
        var fractions = new double[sets.EventRows.Length];
        if (ties == Ties.Breslow)
            return fractions;

        var e = 0;
        foreach (var count in sets.EventCounts)
        {
            for (var tie = 0; tie < count; tie++)
                fractions[e++] = (double)tie / count;
        }
        return fractions;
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

        for (var row = 0; row < logRelativeHazards.Length; row++)
        {
            logRelativeHazards[row] -= shift;
            RelativeHazards[row] = Math.Exp(logRelativeHazards[row]);
        }
        return shift;
    }

    private void UpdateDenominators()
    {
        var atRisk = sets.SumOverRiskSets(RelativeHazards);
        var tied = sets.SumOverEvents(RelativeHazards);
        var counts = sets.EventCounts;
        var e = 0;
        for (var k = 0; k < counts.Length; k++)
        {
            for (var tie = 0; tie < counts[k]; tie++, e++)
                inverseDenominators[e] = 1 / (atRisk[k] - fractions[e] * tied[k]);
        }
    }

    /// <summary>z̄_e = (Σ_{at risk} r·z − f_e·Σ_{tied events} r·z) / D_e, for one covariate.</summary>
    private void UpdateRiskSetMeans(double[] z, double[] means)
    {
        var weightedZ = scratch;
        Vectors.Multiply(RelativeHazards, z, weightedZ);
        var atRisk = sets.SumOverRiskSets(weightedZ);

        // Where every fraction is 0 any numbers will do for the tied sums, which saves a pass.
        var hasFractions = ties == Ties.Efron && sets.Times.Length < Events;
        var tied = hasFractions ? sets.SumOverEvents(weightedZ) : atRisk;

        var counts = sets.EventCounts;
        var e = 0;
        for (var k = 0; k < counts.Length; k++)
        {
            for (var tie = 0; tie < counts[k]; tie++, e++)
                means[e] = (atRisk[k] - fractions[e] * tied[k]) * inverseDenominators[e];
        }
    }

    // The rows are in the cohort's order and the means in order of time, which makes no difference to the sum.
    private double Score(double[] z, double[] means)
    {
        var eventRows = sets.EventRows;
        double score = 0;
        for (var e = 0; e < eventRows.Length; e++)
            score += z[eventRows[e]] - means[e];
        return score;
    }

    /// <summary>Repeats each time's value for each of its events.</summary>
    private double[] ForEachEvent(double[] byTime)
    {
        var byEvent = new double[Events];
        var first = 0;
        for (var k = 0; k < byTime.Length; k++)
        {
            byEvent.AsSpan(first, sets.EventCounts[k]).Fill(byTime[k]);
            first += sets.EventCounts[k];
        }
        return byEvent;
    }

    /// <summary>Each row's relative hazard times the base hazard that it was exposed to.</summary>
    private void WriteExpectedEvents(double[] timeWeights, double[] expected)
    {
        // At each time the base hazard is Σ 1/D_e, of which those who have the event then are spared Σ f_e/D_e.
        var counts = sets.EventCounts;
        var hazards = new double[counts.Length];
        var spared = new double[counts.Length];
        var e = 0;
        for (var k = 0; k < counts.Length; k++)
        {
            for (var tie = 0; tie < counts[k]; tie++, e++)
            {
                hazards[k] += timeWeights[k] * inverseDenominators[e];
                spared[k] += timeWeights[k] * fractions[e] * inverseDenominators[e];
            }
        }

        sets.SumOverFollowUp(hazards, expected);
        foreach (var row in sets.EventRows)
            expected[row] -= spared[sets.EventTimeIndex(row)];
        Vectors.Multiply(expected, RelativeHazards, expected);
    }
}
