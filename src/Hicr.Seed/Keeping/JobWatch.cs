using Akka.Actor;
using Hicr.Engine.Analyses.Planning;
using Hicr.Messages;
using Hicr.Messages.Jobs;
using Hicr.Messages.Mapping;
using Hicr.Messages.Pool;
using Proto = Hicr.Messages.Proto;

namespace Hicr.Seed.Keeping;

/// <summary>What the keeper knows of a job that the database says is running.</summary>
internal sealed class JobWatch(string job)
{
    /// <summary>Null until it is started, and again after a failure of the journal.</summary>
    public IActorRef? Aggregator { get; set; }

    public PlanProgress? Progress { get; set; }

    /// <summary>How the job ended, until the database has it.</summary>
    public JobEnding? Ending { get; set; }

    public bool HasJournalFailed { get; set; }

    /// <summary>The nodes that have sent a result, with their last reports.</summary>
    public Dictionary<IActorRef, NodeReport> Nodes { get; } = [];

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
            if (HasJournalFailed)
                return "its journal cannot be written";
            return Progress is null ? "its journal is being read" : "";
        }
    }

    public void Fail(JobFailed failure) =>
        Ending = new JobEnding(job, failure, Results: null, Progress?.ItemsDone ?? 0);

    public void Finish(JobFinished finished)
    {
        var results = new Proto.JobResults
        {
            Outcome = finished.Outcome.ToProto(),
            Results = { finished.Results.Values.Select(result => result.ToProto()) },
            Progress = new JobProgressed(job, finished.Progress).ToProto(),
            Evaluations = finished.Evaluations,
            Machines = { Nodes.Values.Select(node => node.Machine).Order(StringComparer.Ordinal) },
            Threads = Nodes.Values.Sum(node => node.Threads),
            Compatibility = Compatibility.Current,
        };
        Ending = new JobEnding(job, Failure: null, results, finished.Progress.ItemsDone);
    }
}

/// <summary>How a job ended: with a failure, or with results, and after how many items.</summary>
internal sealed record JobEnding(string Job, JobFailed? Failure, Proto.JobResults? Results, int Items);
