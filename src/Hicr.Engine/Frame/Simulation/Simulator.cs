using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Numerics.LinearAlgebra;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace Hicr.Engine.Frame.Simulation;

/// <summary>A simulated person. The outcome is 0 for censored; outcomes and classes count from 1.</summary>
internal sealed record SimulatedPerson(double Time, int Outcome, double[] Covariates, int Class, double Entry = 0)
{
    /// <summary>Counted from 0.</summary>
    public int Stratum { get; init; }

    /// <summary>One over their chance of being sampled.</summary>
    public double Weight { get; init; } = 1;

    /// <summary>With visits: their covariates from each one on, the first being at time 0.</summary>
    public IReadOnlyList<double[]> AtVisits { get; init; } = [];

    /// <summary>
    /// Their follow-up from visit to visit, each part as a person of its own. Without visits that is just themselves.
    /// </summary>
    public IEnumerable<SimulatedPerson> Intervals(VisitDesign? visits)
    {
        if (visits is null)
            return [this];

        var all = AtVisits.Select(
            (z, visit) =>
                this with
                {
                    Entry = Math.Max(Entry, visit * visits.Every),
                    Time = Math.Min(Time, (visit + 1) * visits.Every),
                    Outcome = Time <= (visit + 1) * visits.Every ? Outcome : 0,
                    Covariates = z,
                }
        );
        return all.Where(interval => interval.Entry < interval.Time);
    }
}

/// <summary>Draws a time for every risk of a person and keeps the first, as the paper's last appendix does.</summary>
/// <remarks>What a seed gives depends on the order of the draws.</remarks>
internal sealed class Simulator(CohortDesign design, Random random)
{
    private const int MaxAttempts = 100_000;

    private readonly Matrix<double>? covarianceRoot = design.CovarianceRoot();

    public static IEnumerable<SimulatedPerson> Draw(CohortDesign design, long seed)
    {
        design.Validate();
        var simulator = new Simulator(design, RandomStreams.Create(seed, "simulate"));
        var everybody = Enumerable.Range(0, design.Rows).Select(_ => simulator.DrawObservedPerson());
        return everybody.Select(simulator.Sample).OfType<SimulatedPerson>();
    }

    /// <summary>The people as a cohort with covariates z1, z2, … and risks 1, 2, ….</summary>
    public static Cohort ToCohort(CohortDesign design, IReadOnlyList<SimulatedPerson> people)
    {
        var intervals = people.Select(person => person.Intervals(design.Visits).ToList()).ToList();
        List<SimulatedPerson> rows = [.. intervals.SelectMany(own => own)];
        T[] Column<T>(Func<SimulatedPerson, T> value) => [.. rows.Select(value)];

        var covariates = Enumerable.Range(0, design.Covariates);
        var raw = new Cohort(
            Column(row => row.Time),
            Column(row => row.Outcome),
            [.. covariates.Select(j => Column(row => row.Covariates[j]))],
            Numbers(design.Risks.Length),
            [.. covariates.Select(j => Covariate.Raw($"z{j + 1}"))],
            design.LastEntry is null && design.Visits is null ? null : Column(row => row.Entry)
        )
        {
            Strata =
                design.Strata?.Length > 1
                    ? new Strata(Numbers(design.Strata.Length), Column(row => row.Stratum))
                    : null,
            SamplingWeights = design.Subcohort is null ? null : Column(row => row.Weight),
        };
        if (design.Visits is null)
            return Scaling.Standardise(raw);

        var first = new int[people.Count + 1];
        for (var person = 0; person < people.Count; person++)
            first[person + 1] = first[person] + intervals[person].Count;
        return Scaling.Standardise(Paths.Join(raw, first));
    }

    private static string[] Numbers(int count) => [.. Enumerable.Range(1, count).Select(number => $"{number}")];

    /// <summary>In a case-cohort study: the person with their weight, or null if they are not sampled.</summary>
    private SimulatedPerson? Sample(SimulatedPerson person)
    {
        if (design.Subcohort is not { } chance || person.Outcome == 1)
            return person;
        return random.NextDouble() < chance ? person with { Weight = 1 / chance } : null;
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
        if (design.RoundTo is not null)
            z = Array.ConvertAll(z, value => value > 0 ? 1.0 : 0);
        var atVisits = DrawVisits(z);
        var stratum = design.Strata is null ? 0 : random.Next(design.Strata.Length);
        var latentClass = ChooseClass(classUniform, z);
        var classDesign = design.Classes[latentClass];
        var randomEffects = DrawRandomEffects();

        var time = DrawCensoringTime();
        var outcome = 0;
        var risks = classDesign.Risks ?? design.Risks;
        for (var r = 0; r < risks.Length; r++)
        {
            var logFrailty = DrawLogGammaFrailty(risks[r].GammaVariance) + Math.Log(design.Strata?[stratum] ?? 1);
            var logRelativeHazards = atVisits.ConvertAll(own =>
            {
                var inClass = (classDesign.Frailty?[r] ?? 0) + Vectors.Dot(classDesign.Beta[r], own);
                return inClass + (randomEffects is null ? 0 : LinearPredictor(randomEffects[r], own)) + logFrailty;
            });
            var eventTime = DrawEventTime(risks[r], logRelativeHazards);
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
        return new SimulatedPerson(time, outcome, z, latentClass + 1) { Stratum = stratum, AtVisits = atVisits };
    }

    /// <summary>
    /// The covariates from each visit on. The first follows an autoregression, and the others stay as they are.
    /// </summary>
    private List<double[]> DrawVisits(double[] z)
    {
        List<double[]> atVisits = [z];
        while (design.Visits is { } visits && atVisits.Count * visits.Every < design.EndOfTrial)
        {
            var noise = Normal.Sample(random, 0, Math.Sqrt(1 - visits.Correlation * visits.Correlation));
            atVisits.Add([visits.Correlation * atVisits[^1][0] + noise, .. z[1..]]);
        }

        return atVisits;
    }

    /// <summary>The class on which a uniform draw falls, with chances in proportion to w_l·exp(slopes_l·z).</summary>
    private int ChooseClass(double uniform, double[] z)
    {
        var weights = design.ClassWeights(z);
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
    /// <remarks>With visits, each stretch between two uses up its own part of E.</remarks>
    private double DrawEventTime(RiskDesign risk, List<double> logRelativeHazards)
    {
        var left = Exponential.Sample(random, 1);
        double atVisit = 0;
        var visit = 0;
        for (; visit < logRelativeHazards.Count - 1; visit++)
        {
            var atNext = Math.Pow(risk.Rate * (visit + 1) * design.Visits!.Every, risk.Shape);
            var used = (atNext - atVisit) * Math.Exp(logRelativeHazards[visit]);
            if (used >= left)
                break;
            left -= used;
            atVisit = atNext;
        }

        var baseCumulativeHazard = atVisit + left * Math.Exp(-logRelativeHazards[visit]);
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
