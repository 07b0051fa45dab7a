using Hicr.Engine.Frame.Shapes;

namespace Hicr.Engine.Frame.Blocks;

/// <summary>
/// The <see cref="ShapeBlocks"/> of some rows, which cost many evaluations to work out. They can be large, so they are
/// kept only while a kernel uses them, and until the next collection of garbage. Any number of threads may use it.
/// </summary>
internal sealed class ShapeBlockCache(RowBlocks rows)
{
    private readonly List<Entry> entries = [];
    private readonly Lock gate = new();

    public ShapeBlocks Get(ShapeBasis shapes, Periods periods)
    {
        lock (gate)
        {
            entries.RemoveAll(entry => !entry.Blocks.TryGetTarget(out _));
            var known = entries.Find(entry => entry.Periods == periods && entry.Terms.SequenceEqual(shapes.Terms));
            if (known is not null && known.Blocks.TryGetTarget(out var kept))
                return kept;
        }

        // Outside the lock, so that items with other terms need not wait.
        var blocks = new ShapeBlocks(rows, shapes, periods);
        lock (gate)
            entries.Add(new Entry(shapes.Terms, periods, new WeakReference<ShapeBlocks>(blocks)));
        return blocks;
    }

    private sealed record Entry(IReadOnlyList<TermColumns> Terms, Periods Periods, WeakReference<ShapeBlocks> Blocks);
}
