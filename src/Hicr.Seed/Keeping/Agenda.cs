using Akka.Actor;
using Google.Protobuf;
using Hicr.Engine.Analyses.Planning;
using Hicr.Messages;
using Hicr.Seed.Coordination;
using Hicr.Seed.Storage;

namespace Hicr.Seed.Keeping;

internal sealed record JobToStart(string Job, JobDescription Description, IReadOnlyList<ItemResult> Inherited);

/// <summary>What the database wants of the coordinator, once it has been told of the <paramref name="Endings"/>.</summary>
internal sealed record Agenda(IReadOnlyList<JobEnding> Endings, SharesSet Shares, IReadOnlyList<JobToStart> Starts)
    : INoSerializationVerificationNeeded
{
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
        foreach (var (job, failure, results) in endings)
        {
            await (
                failure is null
                    ? jobs.FinishAsync(job, results!)
                    : jobs.EndAsync(
                        job,
                        failure.Kind == FailureKind.Input ? JobState.Refused : JobState.Failed,
                        failure.Reason
                    )
            );
        }

        var running = await jobs.ListAsync(state: JobState.Running);
        var groups = await new GroupStore(database).ListAsync();
        List<JobToStart> starts = [];
        foreach (var job in running.Select(job => job.Id).Where(job => !started.Contains(job)))
        {
            try
            {
                if (await jobs.DescriptionAsync(job) is { } description)
                    starts.Add(new JobToStart(job, description, await jobs.InheritanceAsync(job)));
            }
            catch (Exception error) when (error is InvalidDataException or InvalidProtocolBufferException)
            {
                await jobs.EndAsync(job, JobState.Failed, Unreadable(error.Message));
            }
        }

        ShareRule[] rules = [.. groups.Select(group => new ShareRule(group.Name, group.Weight, group.MaxThreads))];
        return new Agenda(endings, new SharesSet(rules, running.ToDictionary(job => job.Id, job => job.Group)), starts);
    }

    public static string Unreadable(string reason) =>
        $"The pool cannot read what it has stored of the job. {reason} Delete the job, and submit it again.";
}
