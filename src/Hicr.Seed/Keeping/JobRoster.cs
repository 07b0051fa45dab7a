using Akka.Actor;
using Hicr.Messages;
using Hicr.Messages.Pool;
using Hicr.Seed.Aggregation;
using Microsoft.Extensions.Logging;

namespace Hicr.Seed.Keeping;

/// <summary>
/// The keeper's jobs. It keeps an aggregator running for each, and stores how each ends. Every job goes to the database
/// on its own, and again after the next poll if that fails, so that one job's trouble holds up no other.
/// </summary>
internal sealed class JobRoster(
    IActorContext keeper,
    IActorRef coordinator,
    IKeeperStore store,
    JournalRules rules,
    ILogger log
)
{
    private readonly Dictionary<string, JobWatch> jobs = [];

    /// <summary>The aggregators that have been told to stop and have not yet, each with its job.</summary>
    private readonly Dictionary<IActorRef, string> stopping = [];

    /// <summary>The next list may have been read before these jobs' endings were stored.</summary>
    private readonly HashSet<string> endedSinceLastList = [];

    public IEnumerable<JobStatus> Statuses => jobs.Values.Select(job => job.Status);

    public JobWatch? Find(string name) => jobs.GetValueOrDefault(name);

    public void Tick()
    {
        foreach (var job in jobs.Values)
            job.Tick();
    }

    /// <summary>Stops the jobs that the database does not list as running, and moves the others on.</summary>
    public void Follow(SharesSet shares)
    {
        foreach (var name in jobs.Keys.Except(shares.Owners.Keys).ToList())
            Stop(jobs[name]);
        coordinator.Tell(shares);

        foreach (var name in shares.Owners.Keys.Except(endedSinceLastList))
        {
            if (jobs.TryAdd(name, new JobWatch(name)))
                log.JobStarted(name);
            Advance(jobs[name]);
        }

        endedSinceLastList.Clear();
    }

    /// <summary>Takes news from an aggregator or from the database.</summary>
    public void Receive(object message)
    {
        switch (message)
        {
            case JobProgressed progressed when SendersJob(progressed.Job) is { } job:
                if (job.Progress is null && progressed.Progress.ItemsOutdated > 0)
                    log.JobOutdated(progressed.Job);
                job.Progress = progressed.Progress;
                job.HasJournalFailed = false;
                break;
            case JobFinished finished when SendersJob(finished.Job) is { } job:
                job.Finish(finished);
                Advance(job);
                break;
            case JobFailed { Kind: FailureKind.JournalUnavailable } failed when SendersJob(failed.Job) is { } job:
                log.JournalFailed(failed.Job, failed.Reason);
                job.HasJournalFailed = true;
                break;
            case JobFailed failed when SendersJob(failed.Job) is { } job:
                job.Fail(failed.Kind, failed.Reason);
                Advance(job);
                break;
            case JobRead read when IsCurrent(read.Job):
                Start(read.Job, read.Start);
                break;
            case EndingStored stored:
                OnEndingStored(stored.Job);
                break;
            case DatabaseFailed failed when IsCurrent(failed.Job):
                OnDatabaseFailed(failed.Job, failed.Error);
                break;
        }
    }

    public void OnTerminated(IActorRef actor)
    {
        if (stopping.Remove(actor, out var stopped))
            coordinator.Tell(new WorkWithdrawn(stopped));
        foreach (var job in jobs.Values.Where(job => actor.Equals(job.Aggregator)))
            job.Aggregator = null;
    }

    /// <summary>Null unless the sender is the job's present aggregator, since an earlier one's news is stale.</summary>
    private JobWatch? SendersJob(string name) =>
        Find(name) is { } job && keeper.Sender.Equals(job.Aggregator) ? job : null;

    /// <summary>False if the job has been stopped, even if it has since been submitted again.</summary>
    private bool IsCurrent(JobWatch job) => Find(job.Job) == job;

    /// <summary>Asks the database for whatever the job needs of it next.</summary>
    private void Advance(JobWatch job)
    {
        if (job.AwaitsDatabase)
            return;

        if (job.Ending is { } ending)
        {
            job.AwaitsDatabase = true;
            store.StoreEndingAsync(ending).PipeTo(keeper.Self, success: () => new EndingStored(job), failure: Failed);
        }
        else if (job.Aggregator is null && !stopping.ContainsValue(job.Job))
        {
            job.AwaitsDatabase = true;
            store.ReadJobAsync(job.Job).PipeTo(keeper.Self, success: start => new JobRead(job, start), failure: Failed);
        }

        object Failed(Exception error) => new DatabaseFailed(job, error);
    }

    private void Start(JobWatch job, JobToStart? start)
    {
        job.AwaitsDatabase = false;
        job.HasDatabaseFailed = false;

        // It has been deleted, and the next list will say so.
        if (start is null)
            return;

        job.Aggregator = keeper.ActorOf(Aggregator.Props(job.Job, coordinator, rules, start.Inherited));
        keeper.Watch(job.Aggregator);
        job.Aggregator.Tell(new StartJob(job.Job, start.Description));
    }

    private void OnEndingStored(JobWatch job)
    {
        log.JobEnded(job.Job, (job.Ending as FailedEnding)?.Reason ?? "finished");
        endedSinceLastList.Add(job.Job);
        if (IsCurrent(job))
            Stop(job);
    }

    private void OnDatabaseFailed(JobWatch job, Exception error)
    {
        job.AwaitsDatabase = false;
        if (error is InvalidDataException && job.Ending is null)
        {
            job.Fail(FailureKind.JournalUnreadable, error.Message);
            Advance(job);
            return;
        }

        if (!job.HasDatabaseFailed)
            log.JobHeldUp(job.Job, error.GetBaseException().Message);
        job.HasDatabaseFailed = true;
    }

    private void Stop(JobWatch job)
    {
        jobs.Remove(job.Job);
        if (job.Aggregator is { } aggregator)
        {
            // Its work is withdrawn once it has terminated, and so can offer no more.
            stopping[aggregator] = job.Job;
            keeper.Stop(aggregator);
        }
        else
            coordinator.Tell(new WorkWithdrawn(job.Job));
    }

    private sealed record JobRead(JobWatch Job, JobToStart? Start) : INoSerializationVerificationNeeded;

    private sealed record EndingStored(JobWatch Job) : INoSerializationVerificationNeeded;

    private sealed record DatabaseFailed(JobWatch Job, Exception Error) : INoSerializationVerificationNeeded;
}
