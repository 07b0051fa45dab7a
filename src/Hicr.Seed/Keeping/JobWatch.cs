using Akka.Actor;
using Hicr.Engine.Analyses.Planning;
using Hicr.Messages;
using Hicr.Messages.Pool;
using Hicr.Seed.Storage;

namespace Hicr.Seed.Keeping;

/// <summary>What the keeper knows of a job that the database says is running.</summary>
internal sealed class JobWatch(string job)
{
    /// <summary>An ending that is stored sooner is no reason to say that the job waits.</summary>
    private const int SlowEndingTicks = 2;

    /// <summary>The nodes that have sent a result, by process, so that one that joins afresh counts once.</summary>
    private readonly Dictionary<object, NodeReport> nodes = [];
    private int endingTicks;

    public string Job => job;

    /// <summary>Null until it is started, and again after a failure of the journal.</summary>
    public IActorRef? Aggregator { get; set; }

    public PlanProgress? Progress { get; set; }

    /// <summary>How the job ended, until the database has it.</summary>
    public JobEnding? Ending { get; private set; }

    public bool HasJournalFailed { get; set; }

    /// <summary>Whether the database is reading the job, or storing its ending.</summary>
    public bool AwaitsDatabase { get; set; }

    /// <summary>Whether it failed the last time that it did so.</summary>
    public bool HasDatabaseFailed { get; set; }

    public JobStatus Status =>
        new()
        {
            Job = job,
            Stage = Progress?.Stage ?? "",
            ItemsDone = Progress?.ItemsDone ?? 0,
            ItemsReused = Progress?.ItemsReused ?? 0,
            CostComputed = Progress?.CostComputed ?? 0,
            CostReused = Progress?.CostReused ?? 0,
            CostLeft = Progress?.CostLeft ?? 0,
            ItemsOutdated = Progress?.ItemsOutdated ?? 0,
            WaitsFor = Obstacle,
        };

    private string Obstacle
    {
        get
        {
            if (Ending is not null)
                return endingTicks < SlowEndingTicks ? "" : "it has ended, which the database has yet to store";
            if (HasDatabaseFailed)
                return "it cannot be read from the database";
            if (HasJournalFailed)
                return "its journal cannot be written";
            return Progress is null ? "its journal is being read" : "";
        }
    }

    public void Tick()
    {
        if (Ending is not null)
            endingTicks++;
    }

    public void Credit(IActorRef node, NodeReport report) =>
        nodes.TryAdd(report.Process == "" ? node : report.Process, report);

    public void Fail(FailureKind kind, string reason)
    {
        if (kind is FailureKind.JournalUnreadable or FailureKind.Conflict)
        {
            reason =
                $"The pool cannot read what it has stored of the job. {reason} Delete the job, and submit it again.";
        }

        var state = kind == FailureKind.Input ? JobState.Refused : JobState.Failed;
        Ending = new FailedEnding(job, state, reason, Progress?.ItemsDone ?? 0);
    }

    public void Finish(JobFinished finished) => Ending = new FinishedEnding(finished, [.. nodes.Values]);
}
