using System.Globalization;
using Hicr.Seed.Storage;
using Microsoft.Extensions.Logging;

namespace Hicr.Seed.Keeping;

/// <summary>
/// One coordinator's compute time by group and month. The coordinator adds to it and the keeper has it stored. They
/// share it under a lock, because an actor that is stopping can no longer be sent the last figures.
/// </summary>
internal sealed class UsageBook(IKeeperStore store, TimeProvider clock, ILogger log)
{
    /// <summary>How long a keeper that is stopping waits for the database.</summary>
    private static readonly TimeSpan LastWait = TimeSpan.FromSeconds(5);

    private readonly string coordinator = Guid.NewGuid().ToString("N");
    private readonly Lock gate = new();
    private readonly Dictionary<(string Group, DateOnly Month), (double Seconds, long Items)> totals = [];

    private HashSet<Usage> stored = [];

    /// <summary>The last write, with the totals that the database has if it succeeds.</summary>
    private (Task Task, HashSet<Usage> Totals)? write;
    private bool hasFailed;

    public void Add(string group, double seconds, long items)
    {
        var now = clock.GetUtcNow();
        var key = (group, new DateOnly(now.Year, now.Month, day: 1));
        lock (gate)
        {
            var total = totals.GetValueOrDefault(key);
            totals[key] = (total.Seconds + seconds, total.Items + items);
        }
    }

    /// <summary>Begins to store the totals that have changed, unless the last write is still under way.</summary>
    public void Store()
    {
        if (write is { Task.IsCompleted: false })
            return;

        Settle();
        BeginWrite();
    }

    /// <summary>Stores what is left, if the database is quick about it.</summary>
    public void Close()
    {
        if (write is { Task.IsCompleted: true })
            Settle();
        if (BeginWrite() is { } task)
            Task.WaitAny([task], LastWait);
    }

    private void Settle()
    {
        if (write is not var (task, written))
            return;

        if (task.IsCompletedSuccessfully)
            stored = written;
        else if (!hasFailed)
            log.UsageNotStored(task.Exception?.GetBaseException().Message ?? "The write was cancelled.");
        hasFailed = !task.IsCompletedSuccessfully;
        write = null;
    }

    /// <returns>Null if nothing has changed.</returns>
    private Task? BeginWrite()
    {
        var current = ReadTotals();
        List<Usage> changed = [.. current.Except(stored)];
        if (changed.Count == 0)
            return null;

        var task = store.StoreUsageAsync(coordinator, changed);
        write = (task, current);
        return task;
    }

    private HashSet<Usage> ReadTotals()
    {
        HashSet<Usage> current = [];
        lock (gate)
        {
            foreach (var ((group, month), (seconds, items)) in totals)
                current.Add(new Usage(group, month.ToString("yyyy-MM", CultureInfo.InvariantCulture), seconds, items));
        }

        return current;
    }
}
