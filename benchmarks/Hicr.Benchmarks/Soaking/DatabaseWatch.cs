using System.Collections.Concurrent;
using System.Data.Common;
using System.Net.Sockets;
using Hicr.Seed.Storage;

namespace Hicr.Benchmarks.Soaking;

/// <summary>Looks at the database behind the pool: when results are stored, and that usage never goes down.</summary>
internal sealed class DatabaseWatch(string url, Diary diary) : IDisposable
{
    /// <summary>The database may add the same seconds up in another order.</summary>
    private const double Rounding = 1e-6;
    private const string ResultsManifest = "e.results";
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(200);

    private readonly PoolDatabase database = PoolDatabase.At(url);
    private readonly ConcurrentQueue<TimeSpan> storedAt = [];
    private long newestResults;

    /// <summary>The usage at the last look.</summary>
    public List<Usage> Usage { get; private set; } = [];

    public async Task RunAsync(CancellationToken stop)
    {
        while (!stop.IsCancellationRequested)
        {
            try
            {
                await LookAtResultsAsync();
                await LookAtUsageAsync();
            }
            catch (Exception error) when (error is DbException or SocketException)
            {
                // The database has crashed, and its other open connections are dead too. This closes them.
                database.Dispose();
            }

            await Task.Delay(Interval, CancellationToken.None);
        }
    }

    /// <summary>Waits until a result is stored.</summary>
    public Task UntilWorkFlowsAsync()
    {
        var before = storedAt.Count;
        return diary.UntilAsync("work flows", () => Task.FromResult(storedAt.Count > before));
    }

    /// <summary>The longest time without a stored result, between then and the last one.</summary>
    public TimeSpan LongestStallSince(TimeSpan start)
    {
        TimeSpan[] times = [start, .. storedAt.Where(time => time > start)];
        return times.Zip(times.Skip(1), (earlier, later) => later - earlier).DefaultIfEmpty().Max();
    }

    public void Dispose() => database.Dispose();

    private async Task LookAtResultsAsync()
    {
        // The journal's rows are numbered across all jobs. They go when their job finishes, so the maximum can fall.
        var newest = await database.ReadAsync(sql =>
            sql.NumberAsync($"SELECT COALESCE(MAX(ordering), 0) FROM journal WHERE manifest = {ResultsManifest}")
        );
        if (newest <= newestResults)
            return;
        newestResults = newest;
        storedAt.Enqueue(diary.Elapsed);
    }

    private async Task LookAtUsageAsync()
    {
        var current = await new UsageStore(database).ListAsync();
        foreach (var before in Usage)
        {
            var now = current.Find(usage => usage.Group == before.Group && usage.Month == before.Month);
            if (now is null || now.Seconds < before.Seconds - Rounding || now.Items < before.Items)
                throw new SoakFailedException($"Usage went down from {before} to {now?.ToString() ?? "nothing"}.");
        }

        Usage = current;
    }
}
