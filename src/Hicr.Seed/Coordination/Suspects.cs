namespace Hicr.Seed.Coordination;

/// <summary>
/// Items that have failed, or were on a node when it was lost. A lost node takes innocent items with it, perhaps another group's, so
/// an item's last attempt runs alone, and only a loss then is held to be its doing.
/// </summary>
internal sealed class Suspects<TNode>(int attempts)
    where TNode : notnull
{
    private readonly Dictionary<ItemId, Record> records = [];
    private readonly List<ItemId> line = [];

    public IEnumerable<ItemId> Waiting => line;

    /// <summary>True if that was the item's last attempt.</summary>
    public bool Fail(ItemId item, TNode node)
    {
        var record = RecordOf(item);
        record.FailedOn.Add(node);
        return record.FailedOn.Count >= attempts;
    }

    /// <summary>True if that was the item's last attempt.</summary>
    public bool Lose(ItemId item, bool wasAlone) => ++RecordOf(item).Losses >= attempts && wasAlone;

    /// <summary>Keeps an item that needs a node chosen for it. False if any will do.</summary>
    public bool Keep(ItemId item)
    {
        if (!records.TryGetValue(item, out var record) || (record.FailedOn.Count == 0 && !MustRunAlone(item)))
            return false;
        if (!line.Contains(item))
            line.Add(item);
        return true;
    }

    public bool MustRunAlone(ItemId item) => records[item].Losses > 0 && records[item].Losses >= attempts - 1;

    /// <summary>The nodes on which the item has not failed, or all of them if there is none.</summary>
    public List<Account<TNode>> Candidates(ItemId item, List<Account<TNode>> nodes) =>
        nodes.FindAll(account => !records[item].FailedOn.Contains(account.Node)) is { Count: > 0 } fresh
            ? fresh
            : nodes;

    public void Release(ItemId item) => line.Remove(item);

    public void Clear(ItemId item)
    {
        if (records.Remove(item))
            line.Remove(item);
    }

    public void Clear(string job)
    {
        foreach (var item in records.Keys.Where(item => item.Job == job).ToList())
            Clear(item);
    }

    private Record RecordOf(ItemId item) =>
        records.TryGetValue(item, out var record) ? record : records[item] = new Record();

    private sealed class Record
    {
        public List<TNode> FailedOn { get; } = [];

        public int Losses { get; set; }
    }
}
