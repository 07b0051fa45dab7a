namespace Hicr.Seed.Coordination;

/// <summary>
/// Turns the running times that one node reports into the seconds that nobody has counted yet. It follows the node's
/// reports and not its leases, because a lease may end and begin again while its item runs on.
/// </summary>
internal sealed class Meter
{
    /// <summary>The running times in the last report, or null before the first.</summary>
    private Dictionary<ItemId, double>? last;

    /// <summary>How much longer an item has run than the last report said.</summary>
    public double Since(ItemId item, double seconds) => Math.Max(0, seconds - (last?.GetValueOrDefault(item) ?? 0));

    /// <summary>
    /// Takes a report, and gives each item's new seconds. The first report has none: whatever ran before it may have
    /// been counted by an earlier coordinator, or before the node was given up for lost.
    /// </summary>
    public List<(ItemId Item, double Seconds)> Read(Dictionary<ItemId, double> held)
    {
        last ??= held;
        List<(ItemId, double)> news = [.. held.Select(item => (item.Key, Since(item.Key, item.Value)))];
        last = held;
        return news;
    }

    /// <summary>The item has ended, so a further run of it starts from 0.</summary>
    public void Forget(ItemId item) => last?.Remove(item);
}
