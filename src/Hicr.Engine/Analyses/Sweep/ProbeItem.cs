using Hicr.Engine.Analyses.Planning;
using Hicr.Engine.Inference.ErrorBars;

namespace Hicr.Engine.Analyses.Sweep;

/// <summary>Rows of the matrix of Ψ's second derivatives, one after another.</summary>
internal sealed record CurvatureRows(double[] Entries) : Finding;

/// <summary>Probes of Ψ's curvature along some consecutive axes.</summary>
/// <param name="Cell">The winning cell.</param>
/// <param name="Point">Its optimum.</param>
/// <param name="Method">How to probe.</param>
/// <param name="FirstAxis">The first parameter to probe.</param>
/// <param name="Axes">How many to probe.</param>
/// <param name="Refinement">How often the model's quadrature was refined for that optimum.</param>
internal sealed record ProbeItem(
    Cell Cell,
    double[] Point,
    ErrorMethod Method,
    int FirstAxis,
    int Axes,
    int Refinement = 0
) : WorkItem<CurvatureRows>(Cell)
{
    public override double Cost => 0.1 * Cell.Cost / Cell.Classes * Axes * CostOfAxis;

    // The paper's probes pair an axis with every earlier one.
    private int CostOfAxis => Method == ErrorMethod.Psi ? 3 * (FirstAxis + 1) : 1;

    public override ItemResult Run(Workspace workspace, ItemSettings settings, CancellationToken cancellation)
    {
        var objective = ObjectiveIn(workspace, settings, cancellation).Refined(Refinement);

        var entries = Probes.Run(objective, Point, Method, FirstAxis, Axes);
        return Result(new CurvatureRows(entries), objective.Evaluations);
    }

    protected override string Describe() =>
        $"probe/{Names.Spell(Method)}/{Digest(Point)}/{FirstAxis}+{Axes}/{Refinement}";
}
