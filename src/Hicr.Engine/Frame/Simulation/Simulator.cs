using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Numerics.LinearAlgebra;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace Hicr.Engine.Frame.Simulation;

/// <summary>A simulated person. The outcome is 0 for censored; outcomes and classes count from 1.</summary>
internal sealed record SimulatedPerson(double Time, int Outcome, double[] Covariates, int Class, double Entry = 0);

/// <summary>Draws a time for every risk of every person and keeps the first, as the paper's last appendix does.</summary>
internal sealed class Simulator(CohortDesign design, Random random)
{
    private const int MaxAttempts = 100_000;
    private readonly Matrix<double>? covarianceRoot = design.CovarianceRoot();

    public static IEnumerable<SimulatedPerson> Draw(CohortDesign design, long seed)
    {
        design.Validate();
        var simulator = new Simulator(design, RandomStreams.Create(seed, "simulate"));
        return Enumerable.Range(0, design.Rows).Select(_ => simulator.DrawObserved());
    }

    /// <summary>The people as a cohort with covariates z1, z2, … and risks 1, 2, ….</summary>
    public static Cohort ToCohort(CohortDesign design, IReadOnlyList<SimulatedPerson> people) =>
        Cohort.FromRaw(
            [.. people.Select(person => person.Time)],
            [.. people.Select(person => person.Outcome)],
            [
                .. Enumerable
                    .Range(0, design.Covariates)
                    .Select(j => people.Select(person => person.Covariates[j]).ToArray()),
            ],
            [.. Enumerable.Range(1, design.Risks.Length).Select(risk => $"{risk}")],
            [.. Enumerable.Range(1, design.Covariates).Select(j => $"z{j}")],
            design.LastEntry is null ? null : [.. people.Select(person => person.Entry)]
        );

    private SimulatedPerson DrawObserved()
    {
        if (design.LastEntry is not { } last)
            return DrawOne();
        for (var attempt = 0; attempt < MaxAttempts; attempt++)
        {
            var person = DrawOne() with { Entry = last * random.NextDouble() };
            if (person.Entry < person.Time)
                return person;
        }

        throw new InputException(
            "Hardly anybody in the design lasts until their entry. Lower last_entry or the rates."
        );
    }

    private SimulatedPerson DrawOne()
    {
        var luck = random.NextDouble();
        var z = Gaussians(design.Covariates);
        var latentClass = ClassOf(luck, z);
        var own = design.Classes[latentClass];
        var departures = covarianceRoot
            ?.Multiply(Vector<double>.Build.Dense(Gaussians(covarianceRoot.RowCount)))
            .Chunk(covarianceRoot.RowCount / own.Beta.Length)
            .ToArray();

        var dropOut =
            design.CensoringRate > 0 ? Exponential.Sample(random, design.CensoringRate) : double.PositiveInfinity;
        var (time, outcome) = (Math.Min(design.EndOfTrial ?? double.PositiveInfinity, dropOut), 0);
        foreach (var (r, risk) in (own.Risks ?? design.Risks).Index())
        {
            var logRelativeHazard =
                (own.Frailty?[r] ?? 0)
                + Vectors.Dot(own.Beta[r], z)
                + Vectors.Dot(departures?[r] ?? [], [1, .. z])
                + (
                    risk.GammaVariance > 0
                        ? Math.Log(Gamma.Sample(random, 1 / risk.GammaVariance, 1 / risk.GammaVariance))
                        : 0
                );
            var latentTime =
                Math.Pow(Exponential.Sample(random, 1) * Math.Exp(-logRelativeHazard), 1 / risk.Shape) / risk.Rate;
            if (latentTime < time)
                (time, outcome) = (latentTime, r + 1);
        }

        return double.IsFinite(time)
            ? new SimulatedPerson(time, outcome, z, latentClass + 1)
            : throw new InputException(
                "The design gives hazards so small that a time is infinite. Use smaller coefficients, or set end_of_trial."
            );
    }

    private int ClassOf(double luck, double[] z)
    {
        var weights = Array.ConvertAll(design.Classes, one =>
            one.Weight * Math.Exp(Math.Clamp(Vectors.Dot(one.WeightSlopes ?? [], z), -300, 300))
        );
        var (latentClass, left) = (0, luck * weights.Sum());
        while (latentClass < weights.Length - 1 && (left -= weights[latentClass]) > 0)
            latentClass++;
        return latentClass;
    }

    private double[] Gaussians(int count) => [.. Enumerable.Range(0, count).Select(_ => Normal.Sample(random, 0, 1))];
}
