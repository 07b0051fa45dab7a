using Akka.Actor;
using Google.Protobuf;
using Hicr.Engine.Analyses.Planning;
using Hicr.Messages;
using Hicr.Seed.Coordination;
using Hicr.Seed.Storage;

namespace Hicr.Seed.Keeping;

/// <summary>A running job that has no aggregator, with the results that an earlier job has left for it.</summary>
internal sealed record JobToStart(string Job, JobDescription Description, IReadOnlyList<ItemResult> Inherited);

/// <summary>What the database wants of the coordinator.</summary>
/// <param name="Endings">The endings that it has now been told of.</param>
/// <param name="Shares">The groups' rules, and the jobs that should be running.</param>
/// <param name="Starts">Those among them that must be started.</param>
internal sealed record Agenda(IReadOnlyList<JobEnding> Endings, SharesSet Shares, IReadOnlyList<JobToStart> Starts)
    : INoSerializationVerificationNeeded
{
    /// <summary>Stores the endings, and then reads what is left to do.</summary>
    /// <param name="database">The pool's.</param>
    /// <param name="endings">Each may safely be written twice.</param>
    /// <param name="started">The jobs that need no start.</param>
    public static async Task<Agenda> FetchAsync(
        PoolDatabase database,
        IReadOnlyList<JobEnding> endings,
        IReadOnlySet<string> started
    )
    {
        var jobs = new JobStore(database);
        foreach (var ending in endings)
            await StoreAsync(jobs, ending);

        var running = await jobs.ListAsync(state: JobState.Running);
        var groups = await new GroupStore(database).ListAsync();
        List<JobToStart> starts = [];
        foreach (var job in running.Where(job => !started.Contains(job.Id)))
        {
            if (await PrepareStartAsync(jobs, job.Id) is { } start)
                starts.Add(start);
        }

        ShareRule[] rules = [.. groups.Select(group => new ShareRule(group.Name, group.Weight, group.MaxThreads))];
        var owners = running.ToDictionary(job => job.Id, job => job.Group);
        return new Agenda(endings, new SharesSet(rules, owners), starts);
    }

    public static string Unreadable(string reason) =>
        $"The pool cannot read what it has stored of the job. {reason} Delete the job, and submit it again.";

    private static Task StoreAsync(JobStore jobs, JobEnding ending)
    {
        if (ending.Failure is not { } failure)
            return jobs.FinishAsync(ending.Job, ending.Results!);

        var state = failure.Kind == FailureKind.Input ? JobState.Refused : JobState.Failed;
        return jobs.EndAsync(ending.Job, state, failure.Reason, ending.Items);
    }

    /// <summary>Null if the job has just been deleted, or cannot be read and so fails.</summary>
    private static async Task<JobToStart?> PrepareStartAsync(JobStore jobs, string job)
    {
        try
        {
            var description = await jobs.DescriptionAsync(job);
            return description is null ? null : new JobToStart(job, description, await jobs.InheritanceAsync(job));
        }
        catch (Exception error) when (error is InvalidDataException or InvalidProtocolBufferException)
        {
            await jobs.EndAsync(job, JobState.Failed, Unreadable(error.Message));
            return null;
        }
    }
}
