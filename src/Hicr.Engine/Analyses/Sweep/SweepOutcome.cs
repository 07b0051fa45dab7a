using Hicr.Engine.Analyses.Planning;

namespace Hicr.Engine.Analyses.Sweep;

/// <summary>All that a sweep found.</summary>
/// <param name="Grid">Each cell's fit.</param>
/// <param name="Winner">The one among them that was chosen.</param>
/// <param name="Curvature">Ψ's second derivatives at the winner, or null if no error bars were asked for.</param>
internal sealed record SweepOutcome(IReadOnlyList<CellFit> Grid, CellFit Winner, double[,]? Curvature) : PlanOutcome;
