using Hicr.Messages;
using Hicr.Messages.Jobs;
using Hicr.Messages.Mapping;
using Hicr.Messages.Pool;
using Proto = Hicr.Messages.Proto;

namespace Hicr.Seed.Keeping;

/// <summary>How a job ended.</summary>
internal abstract record JobEnding(string Job);

/// <summary>The job failed or was refused after so many items.</summary>
internal sealed record FailedEnding(string Job, string State, string Reason, int Items) : JobEnding(Job);

/// <summary>The job finished, with results from these nodes.</summary>
internal sealed record FinishedEnding(JobFinished Finished, IReadOnlyList<NodeReport> Nodes) : JobEnding(Finished.Job)
{
    /// <summary>Takes long for a large job, so the keeper's own thread must not call it.</summary>
    public Proto.JobResults ToResults() =>
        new()
        {
            Outcome = Finished.Outcome.ToProto(),
            Results = { Finished.Results.Values.Select(result => result.ToProto()) },
            Progress = new JobProgressed(Job, Finished.Progress).ToProto(),
            Evaluations = Finished.Evaluations,
            Machines = { Nodes.Select(node => node.Machine).Order(StringComparer.Ordinal) },
            Threads = Nodes.Sum(node => node.Threads),
            Compatibility = Compatibility.Current,
        };
}
