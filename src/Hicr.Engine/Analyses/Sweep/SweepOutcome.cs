using Hicr.Engine.Analyses.Planning;

namespace Hicr.Engine.Analyses.Sweep;

/// <summary>All that a sweep found.</summary>
/// <param name="Grid">The fit of each cell of the grid, and of its widening.</param>
/// <param name="Winner">The one among them or among <see cref="Shaped"/> that was chosen.</param>
/// <param name="Curvature">Ψ's second derivatives at the winner, or null if no error bars were asked for.</param>
internal sealed record SweepOutcome(IReadOnlyList<CellFit> Grid, CellFit Winner, double[,]? Curvature) : PlanOutcome
{
    /// <summary>The fits with shape terms.</summary>
    public IReadOnlyList<CellFit> Shaped { get; init; } = [];

    /// <summary>The curvature at the <see cref="Accounts.CloseRival"/>, if there is one and it was probed.</summary>
    public double[,]? RivalCurvature { get; init; }

    /// <summary>The winner's curvature in each imputation after the first.</summary>
    public IReadOnlyList<double[,]> FurtherCurvatures { get; init; } = [];

    /// <summary>And the rival's.</summary>
    public IReadOnlyList<double[,]> FurtherRivalCurvatures { get; init; } = [];
}
