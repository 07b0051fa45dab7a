using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Numerics.LinearAlgebra;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace Hicr.Engine.Frame.Simulation;

/// <summary>A simulated person. The outcome is 0 for censored; outcomes and classes count from 1.</summary>
internal sealed record SimulatedPerson(double Time, int Outcome, double[] Covariates, int Class, double Entry = 0);

/// <summary>Draws a time for every risk of a person and keeps the first, as the paper's last appendix does.</summary>
/// <remarks>What a seed gives depends on the order of the draws.</remarks>
internal sealed class Simulator(CohortDesign design, Random random)
{
    private const int MaxAttempts = 100_000;

    // Keeps the class weights from overflowing.
    private const double MaxLogWeight = 300;

    private readonly Matrix<double>? covarianceRoot = design.CovarianceRoot();

    public static IEnumerable<SimulatedPerson> Draw(CohortDesign design, long seed)
    {
        design.Validate();
        var simulator = new Simulator(design, RandomStreams.Create(seed, "simulate"));
        return Enumerable.Range(0, design.Rows).Select(_ => simulator.DrawObservedPerson());
    }

    /// <summary>The people as a cohort with covariates z1, z2, … and risks 1, 2, ….</summary>
    public static Cohort ToCohort(CohortDesign design, IReadOnlyList<SimulatedPerson> people)
    {
        var columns = new double[design.Covariates][];
        for (var j = 0; j < columns.Length; j++)
            columns[j] = [.. people.Select(person => person.Covariates[j])];

        return Cohort.FromRaw(
            time: [.. people.Select(person => person.Time)],
            outcome: [.. people.Select(person => person.Outcome)],
            columns,
            risks: [.. Enumerable.Range(1, design.Risks.Length).Select(risk => $"{risk}")],
            names: [.. Enumerable.Range(1, design.Covariates).Select(j => $"z{j}")],
            entry: design.LastEntry is null ? null : [.. people.Select(person => person.Entry)]
        );
    }

    /// <summary>With delayed entry, draws people until one lasts to their entry (left truncation).</summary>
    private SimulatedPerson DrawObservedPerson()
    {
        if (design.LastEntry is not { } lastEntry)
            return DrawPerson();

        for (var attempt = 0; attempt < MaxAttempts; attempt++)
        {
            var person = DrawPerson();
            var entry = lastEntry * random.NextDouble();
            if (entry < person.Time)
                return person with { Entry = entry };
        }

        throw new InputException(
            "Hardly anybody in the design lasts until their entry. Lower last_entry or the rates."
        );
    }

    private SimulatedPerson DrawPerson()
    {
        var classUniform = random.NextDouble();
        var z = DrawStandardNormals(design.Covariates);
        var latentClass = ChooseClass(classUniform, z);
        var classDesign = design.Classes[latentClass];
        var randomEffects = DrawRandomEffects();

        var time = DrawCensoringTime();
        var outcome = 0;
        var risks = classDesign.Risks ?? design.Risks;
        for (var r = 0; r < risks.Length; r++)
        {
            var logRelativeHazard = (classDesign.Frailty?[r] ?? 0) + Vectors.Dot(classDesign.Beta[r], z);
            if (randomEffects is not null)
                logRelativeHazard += LinearPredictor(randomEffects[r], z);
            logRelativeHazard += DrawLogGammaFrailty(risks[r].GammaVariance);

            var eventTime = DrawEventTime(risks[r], logRelativeHazard);
            if (eventTime < time)
            {
                time = eventTime;
                outcome = r + 1;
            }
        }

        if (!double.IsFinite(time))
        {
            throw new InputException(
                "The design gives hazards so small that a time is infinite. "
                    + "Use smaller coefficients, or set end_of_trial."
            );
        }
        return new SimulatedPerson(time, outcome, z, latentClass + 1);
    }

    /// <summary>The class on which a uniform draw falls, with chances in proportion to w_l·exp(slopes_l·z).</summary>
    private int ChooseClass(double uniform, double[] z)
    {
        var weights = new double[design.Classes.Length];
        for (var l = 0; l < weights.Length; l++)
        {
            var slopes = design.Classes[l].WeightSlopes;
            var logFactor = slopes is null ? 0 : Math.Clamp(Vectors.Dot(slopes, z), -MaxLogWeight, MaxLogWeight);
            weights[l] = design.Classes[l].Weight * Math.Exp(logFactor);
        }

        var remaining = uniform * weights.Sum();
        for (var l = 0; l < weights.Length - 1; l++)
        {
            remaining -= weights[l];
            if (remaining <= 0)
                return l;
        }
        return weights.Length - 1;
    }

    /// <summary>A person's Gaussian departures from their class's coefficients, as [risk][term], if any.</summary>
    private double[][]? DrawRandomEffects()
    {
        if (covarianceRoot is null)
            return null;

        var independent = Vector<double>.Build.Dense(DrawStandardNormals(covarianceRoot.RowCount));
        var correlated = covarianceRoot.Multiply(independent);
        return [.. correlated.Chunk(correlated.Count / design.Risks.Length)];
    }

    /// <summary>coefficients·(1, z), for a frailty alone or a frailty with slopes.</summary>
    private static double LinearPredictor(double[] coefficients, double[] z) =>
        coefficients.Length == 1 ? coefficients[0] : Vectors.Dot(coefficients, [1, .. z]);

    private double DrawCensoringTime()
    {
        var endOfTrial = design.EndOfTrial ?? double.PositiveInfinity;
        if (design.CensoringRate == 0)
            return endOfTrial;
        return Math.Min(endOfTrial, Exponential.Sample(random, design.CensoringRate));
    }

    /// <summary>The log of a gamma frailty with mean 1.</summary>
    private double DrawLogGammaFrailty(double variance) =>
        variance > 0 ? Math.Log(Gamma.Sample(random, shape: 1 / variance, rate: 1 / variance)) : 0;

    /// <summary>Inverse transform sampling: solves (rate·t)^shape·exp(β·z) = E for a unit exponential E.</summary>
    private double DrawEventTime(RiskDesign risk, double logRelativeHazard)
    {
        var baseCumulativeHazard = Exponential.Sample(random, 1) * Math.Exp(-logRelativeHazard);
        return Math.Pow(baseCumulativeHazard, 1 / risk.Shape) / risk.Rate;
    }

    private double[] DrawStandardNormals(int count)
    {
        var values = new double[count];
        for (var i = 0; i < count; i++)
            values[i] = Normal.Sample(random, 0, 1);
        return values;
    }
}
