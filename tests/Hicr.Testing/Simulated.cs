using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Frame.Simulation;

namespace Hicr.Testing;

/// <summary>Simulated cohorts for tests.</summary>
internal static class Simulated
{
    public static Cohort TableOneB(int rows, long seed) =>
        Draw(PaperDesigns.Find("table1-b")! with { Rows = rows }, seed);

    public static Cohort Draw(CohortDesign design, long seed) =>
        Simulator.ToCohort(design, [.. Simulator.Draw(design, seed)]);

    /// <summary>A population with one class and one risk, whose base hazard is constant.</summary>
    public static CohortDesign OneClass(double rate, params double[] slopes) =>
        new([new RiskDesign(rate)], [new ClassDesign(Weight: 1, Beta: [slopes])]);
}
