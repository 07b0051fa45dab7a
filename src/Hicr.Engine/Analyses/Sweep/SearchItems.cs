using Hicr.Engine.Analyses.Planning;
using Hicr.Engine.Inference.Search;
using Hicr.Engine.Models.Core;

namespace Hicr.Engine.Analyses.Sweep;

/// <summary>One independent random start, optimised.</summary>
internal sealed record StartItem(Cell Cell, int Restart) : WorkItem<Optimum>(Cell)
{
    public override double Cost => Cell.Cost * (OnSample ? SampleCost : 1);

    public override ItemResult Run(Workspace workspace, ItemSettings settings, CancellationToken cancellation)
    {
        var objective = ObjectiveIn(workspace, settings, cancellation);
        var search = new LocalSearch(objective, settings.Optimizer, CreateRandom(settings));
        var fit = search.Descend(search.RandomStart(Restart));
        return Result(new Optimum(fit), objective.Evaluations);
    }

    protected override string Describe() => $"start/{Restart}";
}

/// <summary>A start made from another fit, optimised.</summary>
/// <param name="Cell">The cell to fit.</param>
/// <param name="From">The cell of the other fit.</param>
/// <param name="Point">The other fit's parameters.</param>
/// <param name="Variant">The <see cref="Move"/> that turns them into a start.</param>
/// <param name="Bar">The Ψ to beat. The descent is abandoned once it plainly will not.</param>
internal sealed record DerivedItem(
    Cell Cell,
    Cell From,
    double[] Point,
    int Variant,
    double Bar = double.PositiveInfinity
) : WorkItem<Optimum>(Cell)
{
    public override double Cost => 0.7 * Cell.Cost * (OnSample ? SampleCost : 1);

    public override ItemResult Run(Workspace workspace, ItemSettings settings, CancellationToken cancellation)
    {
        var objective = ObjectiveIn(workspace, settings, cancellation);
        var random = CreateRandom(settings);
        var start = objective.Model.Derive(workspace.ModelOf(From), Point, Move.FromVariant(Variant), random);
        var fit = new LocalSearch(objective, settings.Optimizer, random, Bar).Descend(start);
        return Result(new Optimum(fit), objective.Evaluations);
    }

    protected override string Describe() => $"from/{From}/{Digest([.. Point, Bar])}/{Variant}";
}
