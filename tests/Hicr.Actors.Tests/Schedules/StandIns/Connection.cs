using Hicr.Messages.Pool;
using Hicr.Seed;
using Hicr.Seed.Keeping;
using Hicr.Seed.Storage;

namespace Hicr.Actors.Tests.Schedules.StandIns;

/// <summary>One keeper's way to the <see cref="Database"/>. Each method follows the SQL of the real stores.</summary>
internal sealed class Connection(Database database, Referee referee) : IKeeperStore
{
    /// <summary>The submissions whose endings this keeper has stored, and has been told so.</summary>
    private readonly HashSet<(Job Job, int Submission)> ended = [];
    private bool isClosing;
    private bool isBroken;

    /// <summary>A keeper that stops waits for its last write in real time, so that one is answered at once.</summary>
    public void Close(bool isOrderly)
    {
        isClosing = true;
        isBroken = !isOrderly;
    }

    public Task<SharesSet> ListAsync() =>
        CallAsync(() =>
        {
            var running = database.Jobs.Values.Where(job => job.IsRunning);
            return new SharesSet([.. database.Groups], running.ToDictionary(job => job.Name, job => job.Group));
        });

    public Task<JobToStart?> ReadJobAsync(string job)
    {
        var row = database.Jobs[job];
        if (ended.Contains((row, row.Submissions)))
            referee.Object(Rule.EndedJobStaysEnded, $"{job} is started again by the keeper that ended it.");
        return CallAsync(() =>
        {
            if (row.IsOutOfReach)
                throw new IOException("The statement timed out.");
            return row.State == Job.Deleted ? null : new JobToStart(row.Workload.Description, row.Inherited);
        });
    }

    public async Task StoreEndingAsync(JobEnding ending)
    {
        var job = database.Jobs[ending.Job];
        var submission = await CallAsync(() => End(job, ending), job.LockedUntil).ConfigureAwait(false);
        ended.Add((job, submission));
    }

    public Task StoreUsageAsync(string coordinator, IReadOnlyList<Usage> totals)
    {
        database.UsageWrites++;
        if (isBroken || database.RefusesUsage)
            return Task.FromException(new IOException("The usage cannot be written."));
        return isClosing ? Task.FromResult(Record(coordinator, totals)) : CallAsync(() => Record(coordinator, totals));
    }

    public Task<CohortChunk> ReadChunkAsync(ChunkWanted wanted) =>
        throw new NotSupportedException("These nodes need no cohort.");

    /// <returns>The number of the submission that is now over.</returns>
    private int End(Job job, JobEnding ending)
    {
        if (!job.IsRunning)
            return job.Submissions;

        referee.OnEnded(job, ending);
        job.Ending = ending;
        if (ending is FailedEnding failed)
            job.State = failed.State;
        else
            job.Close(JobState.Finished);
        return job.Submissions;
    }

    private int Record(string coordinator, IReadOnlyList<Usage> totals)
    {
        foreach (var total in totals)
        {
            var key = (coordinator, total.Group, total.Month);
            var stored = database.Usage.GetValueOrDefault(key, total);
            if (total.Seconds >= stored.Seconds && total.Items >= stored.Items)
                database.Usage[key] = total;
        }

        return totals.Count;
    }

    private Task<T> CallAsync<T>(Func<T> transaction, double notBefore = 0)
    {
        // Whoever awaits this goes on at once, on the timeline's thread.
        var answer = new TaskCompletionSource<T>();
        database.Call(transaction, answer.SetResult, answer.SetException, notBefore);
        return answer.Task;
    }
}
