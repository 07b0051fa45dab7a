using System.Data.Common;
using System.Diagnostics;
using System.Net.Sockets;
using Hicr.Cluster;
using Hicr.Seed.Api;
using Hicr.Seed.Storage;

namespace Hicr.Seed.Health;

/// <summary>Whether a seed may serve at all, and whether a job that it accepted now would start.</summary>
internal sealed class SeedHealth(PoolDatabase database, DatabaseProof proof, CoordinatorLink link)
{
    /// <summary>With the coordinator's time to answer, this stays within a probe's five seconds.</summary>
    private static readonly TimeSpan DatabaseTimeout = TimeSpan.FromSeconds(2);

    /// <summary>Jobs accepted during a failover do start, so that alone must not take every seed out of use.</summary>
    private static readonly TimeSpan LongestFailover = TimeSpan.FromSeconds(30);

    private static readonly TimeSpan PauseWhenWell = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan PauseOtherwise = TimeSpan.FromSeconds(0.5);

    private volatile bool isWritable;
    private long coordinatorSeenAt;

    /// <summary>Why the seed must serve nothing, or null if it may.</summary>
    public string? Objection => proof.Objection;

    /// <summary>Renews the proof until the seed stops, because a database can be replaced under it.</summary>
    public async Task WatchAsync(Membership membership, CancellationToken stop)
    {
        while (!stop.IsCancellationRequested)
        {
            isWritable = await SucceedsAsync(proof.RenewAsync(membership.Cluster?.System));
            if (isWritable)
                await SucceedsAsync(database.EvictStalledAsync());

            var pause = isWritable && Objection is null ? PauseWhenWell : PauseOtherwise;
            await Task.Delay(pause, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    /// <summary>Why the seed is not ready, or null if it is. Anybody may read this.</summary>
    public async Task<string?> ObstacleAsync()
    {
        var query = Task.Run(() => database.ReadAsync(sql => sql.NumberAsync($"SELECT COUNT(*) FROM hicr_pool")));
        if (!await SucceedsAsync(query.WaitAsync(DatabaseTimeout)))
            return "The database does not answer.";
        if (Objection is { } objection)
            return objection;
        if (!link.IsReady)
            return "This seed is not in a cluster with most of the seeds.";
        if (!isWritable)
            return "The database cannot be written to.";
        return await CoordinatorObstacleAsync();
    }

    private static async Task<bool> SucceedsAsync(Task databaseWork)
    {
        try
        {
            await databaseWork;
            return true;
        }
        catch (Exception error) when (error is DbException or SocketException or IOException or TimeoutException)
        {
            return false;
        }
    }

    private async Task<string?> CoordinatorObstacleAsync()
    {
        if (await link.StatusAsync() is { } status)
        {
            Volatile.Write(ref coordinatorSeenAt, Stopwatch.GetTimestamp());
            return status.Trouble == "" ? null : status.Trouble;
        }

        var seenAt = Volatile.Read(ref coordinatorSeenAt);
        var mayBeFailover = seenAt != 0 && Stopwatch.GetElapsedTime(seenAt) < LongestFailover;
        return mayBeFailover ? null : "No coordinator answers.";
    }
}
