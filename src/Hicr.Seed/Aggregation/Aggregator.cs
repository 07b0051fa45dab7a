using Akka.Actor;
using Akka.Persistence;
using Hicr.Engine.Analyses.Planning;
using Hicr.Messages;
using Hicr.Seed.Journal;

namespace Hicr.Seed.Aggregation;

/// <summary>How a job's journal is kept.</summary>
/// <param name="SnapshotEvery">The fewest events between snapshots, or 0 for no snapshots.</param>
/// <param name="MostBytes">
/// The results beyond which a job is refused, lest it take the memory that other jobs need.
/// </param>
internal sealed record JournalRules(int SnapshotEvery, long MostBytes)
{
    public static JournalRules OfPool { get; } = new(100, 400_000_000);
}

/// <summary>
/// Owns one job's journal. It stores results in batches, then acknowledges them, then asks the plan what comes next.
/// </summary>
internal sealed class Aggregator(
    string job,
    IActorRef coordinator,
    JournalRules rules,
    IReadOnlyList<ItemResult> inherited
) : UntypedPersistentActor, IWithTimers
{
    /// <summary>
    /// A commit costs as much as a short item, so results wait this long for company. A crash loses no more.
    /// </summary>
    private static readonly TimeSpan Linger = TimeSpan.FromMilliseconds(100);

    private readonly JobHistory history = new();
    private IActorRef client = ActorRefs.Nobody;
    private JobRun? run;

    public override string PersistenceId => PersistenceIdOf(job);

    public ITimerScheduler Timers { get; set; } = null!;

    /// <summary>
    /// The parent is sent a <see cref="JobFailed"/> if the journal fails, after which the aggregator stops.
    /// </summary>
    /// <param name="job">The job's name.</param>
    /// <param name="coordinator">Who is offered the items.</param>
    /// <param name="rules">By default there are no snapshots and no limit.</param>
    /// <param name="inherited">Results of the same context that are stored elsewhere, and need not be computed.</param>
    public static Props Props(
        string job,
        IActorRef coordinator,
        JournalRules? rules = null,
        IReadOnlyList<ItemResult>? inherited = null
    ) =>
        Akka.Actor.Props.Create<Aggregator>(
            job,
            coordinator,
            rules ?? new JournalRules(0, long.MaxValue),
            inherited ?? []
        );

    public static string PersistenceIdOf(string job) => $"job-{job}";

    protected override void OnRecover(object message) => history.Recover(message);

    protected override void OnCommand(object message)
    {
        switch (message)
        {
            case StartJob start:
                Start(start.Description);
                break;
            case ItemDone done when run is not null && run.Needs(done.Result.Key):
                Collect(run, done.Result);
                break;
            case ItemDone unneeded when run is not null:
                coordinator.Tell(new ResultsStored(job, [unneeded.Result.Key]));
                break;
            case BatchDue:
                Commit();
                break;
            case ItemFailed failed when run is not null && run.Needs(failed.Key):
                Commit(ending: new JobFailed(job, failed.Kind, failed.Reason));
                break;
            case SaveSnapshotSuccess saved:
                DeleteSnapshots(new SnapshotSelectionCriteria(saved.Metadata.SequenceNr - 1));
                break;
            case StopJob:
                client = Sender;
                Commit(ending: new JobStopped(job));
                break;
        }
    }

    protected override void OnRecoveryFailure(Exception reason, object? message = null) => Abandon(reason);

    protected override void OnPersistFailure(Exception cause, object @event, long sequenceNr) => Abandon(cause);

    protected override void OnPersistRejected(Exception cause, object @event, long sequenceNr) => Abandon(cause);

    private void Start(JobDescription description)
    {
        if (history.Conflict(description) is { } conflict)
        {
            Sender.Tell(new JobFailed(job, FailureKind.Conflict, conflict));
            return;
        }

        client = Sender;
        if (history.Describes(description))
        {
            Begin(description);
            return;
        }

        Persist(new JobDescribed(description), described =>
        {
            history.Apply(described);
            Begin(description);
        });
    }

    private void Begin(JobDescription description) =>
        AskPlan(() =>
        {
            run = new JobRun(job, description, history.Results.Concat(inherited));
            Announce(run, newStage: true);
        });

    private void Collect(JobRun current, ItemResult result)
    {
        current.Collect(result);
        if (current.IsBatchDue)
            Commit();
        else if (!Timers.IsTimerActive(BatchDue.Instance))
            Timers.StartSingleTimer(BatchDue.Instance, BatchDue.Instance, Linger);
    }

    /// <summary>Stores the batch if there is one, and then ends the job if an ending is given.</summary>
    private void Commit(IMessage? ending = null)
    {
        Timers.Cancel(BatchDue.Instance);

        // Persist holds other messages back until the write is done, so no result can enter two batches.
        if (run is { } current && current.TakeBatch() is { } batch)
            Persist(batch, recorded => OnStored(current, recorded, ending));
        else if (ending is not null)
            End(ending);
    }

    private void OnStored(JobRun current, ResultsRecorded recorded, IMessage? ending)
    {
        history.Apply(recorded);
        coordinator.Tell(new ResultsStored(job, [.. recorded.Results.Select(result => result.Key)]));
        if (rules.SnapshotEvery > 0 && history.TakeSnapshot(rules.SnapshotEvery) is { } snapshot)
            SaveSnapshot(snapshot);

        if (ending is not null)
            End(ending);
        else if (history.Bytes > rules.MostBytes)
            End(TooLarge());
        else
            AskPlan(() => Announce(current, newStage: current.Apply(recorded)));
    }

    private JobFailed TooLarge()
    {
        var reason = $"The job's results pass a pool's limit of {rules.MostBytes / 1_000_000} MB. Ask for less.";
        return new JobFailed(job, FailureKind.Input, reason);
    }

    private void Announce(JobRun current, bool newStage)
    {
        client.Tell(current.Progress);
        if (current.IsFinished)
            End(current.Finish());
        else if (newStage)
            coordinator.Tell(current.Offer());
    }

    /// <summary>The plan is pure, so restarting after it throws would only repeat the exception.</summary>
    private void AskPlan(Action step)
    {
        try
        {
            step();
        }
        catch (Exception error)
        {
            var (kind, reason) = EngineFailure.Describe(error, "Planning the analysis");
            End(new JobFailed(job, kind, reason));
        }
    }

    private void End(object ending)
    {
        run = null;
        coordinator.Tell(new WorkWithdrawn(job));
        client.Tell(ending);
    }

    /// <summary>Leaves the job's leases alone, since a parent may prefer a new aggregator to a failed job.</summary>
    private void Abandon(Exception error)
    {
        var (kind, reason) = JournalFailure.Describe(error);
        Context.Parent.Tell(new JobFailed(job, kind, reason));
        Context.Stop(Self);
    }

    private sealed record BatchDue : INoSerializationVerificationNeeded
    {
        public static readonly BatchDue Instance = new();
    }
}
