using Akka.Actor;
using Akka.Persistence;
using Hicr.Engine.Analyses.Planning;
using Hicr.Messages;
using Hicr.Seed.Journal;

namespace Hicr.Seed.Aggregation;

/// <summary>Says that the journal belongs to the job, and is ready for results.</summary>
internal sealed record JournalOpened : INoSerializationVerificationNeeded;

/// <summary>
/// Results that were computed elsewhere. The answer is a <see cref="JobStopped"/>, once they are stored.
/// </summary>
internal sealed record ImportResults(IReadOnlyList<ItemResult> Results) : INoSerializationVerificationNeeded;

/// <summary>
/// Stands in for an <see cref="Aggregator"/> when a pool does the work. It writes the pool's results into a local
/// journal, without asking the plan, so that the analysis can later be extended anywhere.
/// </summary>
/// <param name="job">The job's name in the journal.</param>
/// <param name="tell">Is given every answer, and a <see cref="JobFailed"/> if the journal cannot be used.</param>
internal sealed class JournalImporter(string job, Action<object> tell) : UntypedPersistentActor
{
    private readonly JobHistory history = new();

    public override string PersistenceId => Aggregator.PersistenceIdOf(job);

    public static Props Props(string job, Action<object> tell) => Akka.Actor.Props.Create<JournalImporter>(job, tell);

    protected override void OnRecover(object message) => history.Recover(message);

    protected override void OnCommand(object message)
    {
        switch (message)
        {
            case StartJob start:
                Open(start.Description);
                break;
            case ImportResults import:
                Import(import.Results);
                break;
        }
    }

    protected override void OnRecoveryFailure(Exception reason, object? message = null) => Fail(reason);

    protected override void OnPersistFailure(Exception cause, object @event, long sequenceNr) => Fail(cause);

    protected override void OnPersistRejected(Exception cause, object @event, long sequenceNr) => Fail(cause);

    // If all went well nobody is listening any more.
    protected override void PostStop()
    {
        tell(new JobFailed(job, FailureKind.Fault, "The journal's writer stopped unexpectedly."));
        base.PostStop();
    }

    private void Open(JobDescription description)
    {
        if (history.Conflict(description) is { } conflict)
        {
            tell(new JobFailed(job, FailureKind.Conflict, conflict));
            return;
        }

        if (!history.Describes(description))
            Persist(new JobDescribed(description), history.Apply);
        AnswerOnceStored(new JournalOpened());
    }

    private void Import(IReadOnlyList<ItemResult> results)
    {
        var known = history.Results.Select(result => result.Key);
        var batches = results.ExceptBy(known, result => result.Key).Chunk(JobRun.LargestBatch);
        List<ResultsRecorded> events = [.. batches.Select(batch => new ResultsRecorded(batch))];
        PersistAll(events, history.Apply);

        AnswerOnceStored(new JobStopped(job));
    }

    private void AnswerOnceStored(object answer) => DeferAsync(answer, tell);

    private void Fail(Exception error)
    {
        var (kind, reason) = JournalFailure.Describe(error);
        tell(new JobFailed(job, kind, reason));
    }
}
