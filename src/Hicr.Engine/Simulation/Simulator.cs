using Hicr.Engine.Cohorts;
using MathNet.Numerics.Distributions;

namespace Hicr.Engine.Simulation;

/// <summary>A simulated person. The outcome is 0 for censored; outcomes and classes count from 1.</summary>
internal sealed record SimulatedPerson(double Time, int Outcome, double[] Covariates, int Class);

/// <summary>Draws a time for every risk of every person and keeps the first, as the paper's last appendix does.</summary>
internal static class Simulator
{
    public static IEnumerable<SimulatedPerson> Draw(CohortDesign design, long seed)
    {
        design.Validate();
        var random = RandomStreams.For(seed, "simulate");
        var classes = new Categorical([.. design.Classes.Select(one => one.Weight)], random);
        return Enumerable.Range(0, design.Rows).Select(_ => DrawOne(design, classes.Sample(), random));
    }

    /// <summary>The people as a cohort with covariates z1, z2, … and risks 1, 2, ….</summary>
    public static Cohort ToCohort(CohortDesign design, IReadOnlyList<SimulatedPerson> people) => Cohort.FromRaw(
        [.. people.Select(person => person.Time)],
        [.. people.Select(person => person.Outcome)],
        [.. Enumerable.Range(0, design.Covariates).Select(j => people.Select(person => person.Covariates[j]).ToArray())],
        [.. Enumerable.Range(1, design.Risks.Length).Select(risk => $"{risk}")],
        [.. Enumerable.Range(1, design.Covariates).Select(j => $"z{j}")]);

    private static SimulatedPerson DrawOne(CohortDesign design, int latentClass, Random random)
    {
        var z = new double[design.Covariates];
        for (var j = 0; j < z.Length; j++)
            z[j] = Normal.Sample(random, 0, 1);

        var own = design.Classes[latentClass];
        var time = Math.Min(design.EndOfTrial ?? double.PositiveInfinity, design.CensoringRate > 0 ? Exponential.Sample(random, design.CensoringRate) : double.PositiveInfinity);
        var outcome = 0;
        foreach (var (r, risk) in design.Risks.Index())
        {
            var logRelativeHazard = (own.Frailty?[r] ?? 0) + own.Beta[r].Zip(z, (slope, value) => slope * value).Sum();
            var latentTime = Math.Pow(Exponential.Sample(random, 1) * Math.Exp(-logRelativeHazard), 1 / risk.Shape) / risk.Rate;
            if (latentTime < time)
                (time, outcome) = (latentTime, r + 1);
        }

        return double.IsFinite(time)
            ? new SimulatedPerson(time, outcome, z, latentClass + 1)
            : throw new InputException("The design gives hazards so small that a time is infinite. Use smaller coefficients, or set end_of_trial.");
    }
}
