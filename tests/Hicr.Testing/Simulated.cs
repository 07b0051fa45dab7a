using Hicr.Engine;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Frame.Simulation;
using MathNet.Numerics.Distributions;

namespace Hicr.Testing;

/// <summary>Simulated cohorts for tests.</summary>
internal static class Simulated
{
    public static Cohort TableOneB(int rows, long seed) =>
        Draw(PaperDesigns.Find("table1-b")! with { Rows = rows }, seed);

    public static Cohort Draw(CohortDesign design, long seed) =>
        Simulator.ToCohort(design, [.. Simulator.Draw(design, seed)]);

    /// <summary>
    /// One class and two risks. The first has <see cref="CurvedLogHazard"/>; the second is linear in z2.
    /// </summary>
    public static Cohort Curved(int rows, long seed)
    {
        const double End = 20;
        var random = RandomStreams.Create(seed, "curved");
        double[] z1 = [.. Normal.Samples(random, 0, 1).Take(rows)];
        double[] z2 = [.. Normal.Samples(random, 0, 1).Take(rows)];
        var times = new double[rows];
        var outcomes = new int[rows];
        for (var row = 0; row < rows; row++)
        {
            var primary = Exponential.Sample(random, 0.05 * Math.Exp(CurvedLogHazard(z1[row])));
            var competing = Exponential.Sample(random, 0.05 * Math.Exp(0.5 * z2[row]));
            double[] byOutcome = [End, primary, competing];
            times[row] = byOutcome.Min();
            outcomes[row] = Array.IndexOf(byOutcome, times[row]);
        }

        return Cohort.FromRaw(times, outcomes, [z1, z2], ["1", "2"], ["z1", "z2"]);
    }

    public static double CurvedLogHazard(double z1) => 0.3 * z1 + 0.5 * z1 * z1;

    /// <summary>A population with one class and one risk, whose base hazard is constant.</summary>
    public static CohortDesign OneClass(double rate, params double[] slopes) =>
        new([new RiskDesign(rate)], [new ClassDesign(Weight: 1, Beta: [slopes])]);
}
