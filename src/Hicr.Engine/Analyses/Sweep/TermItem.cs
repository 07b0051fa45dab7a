using Hicr.Engine.Analyses.Planning;
using Hicr.Engine.Frame.Shapes;
using Hicr.Engine.Inference.Search;

namespace Hicr.Engine.Analyses.Sweep;

/// <summary>The sets of shape terms that are worth fitting next.</summary>
/// <param name="Sets">The sets.</param>
/// <param name="Promise">The fall in Ψ that the tests foretell for all additions together.</param>
internal sealed record TermProposals(IReadOnlyList<TermSet> Sets, double Promise) : Finding;

/// <summary>Ranks the changes to a fit's shape terms.</summary>
/// <param name="Cell">The fit's cell, with the terms that it has.</param>
/// <param name="Point">Its optimum.</param>
/// <param name="Shapes">What --shapes was given.</param>
internal sealed record TermItem(Cell Cell, double[] Point, string Shapes) : WorkItem<TermProposals>(Cell)
{
    public override double Cost => Cell.Cost;

    public override ItemResult Run(Workspace workspace, ItemSettings settings, CancellationToken cancellation)
    {
        var objective = ObjectiveIn(workspace, settings, cancellation);
        var library = workspace.TermsWith(Cell.Heap);
        var offer = TermOffer.Create(library, Shapes);
        var (sets, promise) = TermChanges.Propose(objective, Point, Cell.Terms, library, offer, cancellation);
        return Result(new TermProposals(sets, promise), evaluations: 1);
    }

    protected override string Describe() => $"terms/{Digest(Point)}/{Shapes}";
}
