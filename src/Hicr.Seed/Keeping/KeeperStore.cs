using System.Diagnostics.CodeAnalysis;
using Google.Protobuf;
using Hicr.Messages.Pool;
using Hicr.Seed.Coordination;
using Hicr.Seed.Storage;

namespace Hicr.Seed.Keeping;

/// <summary>The pool's database as the keeper uses it. All runs on the thread pool, because SQLite blocks.</summary>
[SuppressMessage("Design", "CA1001", Justification = "A SemaphoreSlim holds nothing unless asked for a wait handle.")]
internal sealed class KeeperStore(PoolDatabase database) : IKeeperStore
{
    /// <summary>So that a crowd of jobs leaves connections for the polls, the journal and the API.</summary>
    private const int MostAtOnce = 5;

    private readonly JobStore jobs = new(database);

    // Only endings can wait for a row's lock, so starts do not queue behind them.
    private readonly SemaphoreSlim startTurns = new(MostAtOnce);
    private readonly SemaphoreSlim endingTurns = new(MostAtOnce);

    public Task<SharesSet> ListAsync() =>
        Task.Run(async () =>
        {
            var running = await jobs.ListAsync(state: JobState.Running);
            var groups = await new GroupStore(database).ListAsync();
            ShareRule[] rules = [.. groups.Select(group => new ShareRule(group.Name, group.Weight, group.MaxThreads))];
            return new SharesSet(rules, running.ToDictionary(job => job.Id, job => job.Group));
        });

    public async Task<JobToStart?> ReadJobAsync(string job)
    {
        await startTurns.WaitAsync().ConfigureAwait(ConfigureAwaitOptions.ForceYielding);
        try
        {
            var description = await jobs.DescriptionAsync(job);
            return description is null ? null : new JobToStart(description, await jobs.InheritanceAsync(job));
        }
        catch (InvalidProtocolBufferException error)
        {
            throw new InvalidDataException(error.Message, error);
        }
        finally
        {
            startTurns.Release();
        }
    }

    public async Task StoreEndingAsync(JobEnding ending)
    {
        await endingTurns.WaitAsync().ConfigureAwait(ConfigureAwaitOptions.ForceYielding);
        try
        {
            if (ending is FinishedEnding finished)
                await jobs.FinishAsync(finished.Job, finished.ToResults());
            else if (ending is FailedEnding failed)
                await jobs.EndAsync(failed.Job, failed.State, failed.Reason, failed.Items);
        }
        finally
        {
            endingTurns.Release();
        }
    }

    public Task StoreUsageAsync(string coordinator, IReadOnlyList<Usage> totals) =>
        Task.Run(() => new UsageStore(database).RecordAsync(coordinator, totals));

    public Task<CohortChunk> ReadChunkAsync(ChunkWanted wanted) =>
        Task.Run(async () =>
        {
            var (count, data) = await new PartStore(database).CohortChunkAsync(wanted.CohortHash, wanted.Number);
            return new CohortChunk { Count = count, Data = UnsafeByteOperations.UnsafeWrap(data) };
        });
}
