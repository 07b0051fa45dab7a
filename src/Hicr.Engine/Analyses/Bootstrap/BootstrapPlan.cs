using Hicr.Engine.Analyses.Planning;
using Hicr.Engine.Analyses.Sweep;
using Hicr.Engine.Inference.Search;

namespace Hicr.Engine.Analyses.Bootstrap;

/// <summary>The plan of a bootstrap of the fit at <paramref name="point"/>: the fit with a class fewer, and then every resample.</summary>
internal sealed class BootstrapPlan(FitSettings settings, int rows, Cell cell, double[] point, int resamples) : IPlan
{
    public const int LeastResamples = 39,
        MaxResamples = 100_000;

    private readonly SweepPlan? fewer =
        cell.Classes == 1 ? null : new(SmallSweep.For(cell, settings.ForItems(), settings.Restarts), rows);

    public IEnumerable<ResampleItem> Resamples =>
        Enumerable.Range(0, resamples).Select(index => new ResampleItem(cell, point, index));

    public IEnumerable<Stage> Stages(IReadOnlyDictionary<string, ItemResult> results)
    {
        foreach (var stage in fewer?.Stages(results) ?? [])
            yield return stage with
            {
                LaterCost =
                    stage.LaterCost
                    + resamples * (new ResampleItem(cell, point, 0).Cost + new NullItem(cell, point, 0).Cost),
            };
        yield return new Stage("resamples", [.. Nulls(results), .. Resamples], 0);
    }

    /// <summary>The best fit with one class fewer on the same knots, or null if there is only one class.</summary>
    public Fit? NullFit(IReadOnlyDictionary<string, ItemResult> results) => fewer?.Outcome(results).Grid[0].Fit;

    public IEnumerable<NullItem> Nulls(IReadOnlyDictionary<string, ItemResult> results) =>
        NullFit(results) is { } fit
            ? Enumerable.Range(0, resamples).Select(index => new NullItem(cell, fit.Point, index))
            : [];
}
