using Akka.Actor;
using Akka.Persistence;
using Hicr.Actors.Tests.Schedules.Runtime;
using Hicr.Messages;
using Hicr.Seed.Aggregation;

namespace Hicr.Actors.Tests.Schedules.StandIns;

/// <summary>
/// Akka's journal and snapshot store on the <see cref="Database"/>. Like the real tables, it takes each sequence number
/// once, which refuses a second writer, and takes nothing for a job that is finished or deleted.
/// </summary>
internal sealed class Journal(Database database, Timeline time, FaultCounts faults)
{
    public void Serve(object request, IActorRef sender)
    {
        switch (request)
        {
            case WriteMessages write:
                Write(write);
                break;
            case ReplayMessages replay:
                Replay(replay);
                break;
            case LoadSnapshot load:
                Answer(sender, () => Load(load), error => new LoadSnapshotFailed(error));
                break;
            case SaveSnapshot save:
                Answer(sender, () => Save(save), error => new SaveSnapshotFailure(save.Metadata, error));
                break;
            case DeleteSnapshots delete:
                Answer(sender, () => Delete(delete), error => new DeleteSnapshotsFailure(delete.Criteria, error));
                break;
            default:
                throw new NotSupportedException($"The journal does not know {request}.");
        }
    }

    private void Answer(IActorRef sender, Func<object> transaction, Func<Exception, object> failure) =>
        database.Call(transaction, sender.Tell, error => sender.Tell(failure(error)));

    private void Write(WriteMessages write)
    {
        var batch = (AtomicWrite)write.Messages.Single();
        var entry = ((IEnumerable<IPersistentRepresentation>)batch.Payload).Single();
        database.Call(() => Append(entry), OnSuccess, OnFailure);

        void OnSuccess(IPersistentRepresentation stored)
        {
            write.PersistentActor.Tell(WriteMessagesSuccessful.Instance);
            write.PersistentActor.Tell(new WriteMessageSuccess(stored, write.ActorInstanceId), stored.Sender);
        }

        void OnFailure(Exception error)
        {
            write.PersistentActor.Tell(new WriteMessagesFailed(error, writeCount: 1));
            write.PersistentActor.Tell(new WriteMessageFailure(entry, error, write.ActorInstanceId), entry.Sender);
        }
    }

    private IPersistentRepresentation Append(IPersistentRepresentation entry)
    {
        var job = OpenJobOf(entry.PersistenceId);
        if (job.Journal.Exists(stored => stored.SequenceNr == entry.SequenceNr))
        {
            faults.Add(Fault.SecondWriterRefused);
            throw new IOException("The sequence number is taken.");
        }

        job.Journal.Add(entry);
        foreach (var result in (entry.Payload as ResultsRecorded)?.Results ?? [])
            job.StoredAt.TryAdd(result.Key, time.Now);
        return entry;
    }

    private void Replay(ReplayMessages replay)
    {
        var actor = replay.PersistentActor;
        database.Call(() => JobOf(replay.PersistenceId).Journal.ToList(), OnSuccess, OnFailure);

        void OnSuccess(List<IPersistentRepresentation> entries)
        {
            foreach (var entry in entries.Where(entry => entry.SequenceNr >= replay.FromSequenceNr))
                actor.Tell(new ReplayedMessage(entry));
            actor.Tell(new RecoverySuccess(entries.LastOrDefault()?.SequenceNr ?? 0));
        }

        void OnFailure(Exception error) => actor.Tell(new ReplayMessagesFailure(error));
    }

    private LoadSnapshotResult Load(LoadSnapshot load) =>
        new(JobOf(load.PersistenceId).Snapshots.MaxBy(stored => stored.Metadata.SequenceNr), load.ToSequenceNr);

    private SaveSnapshotSuccess Save(SaveSnapshot save)
    {
        OpenJobOf(save.Metadata.PersistenceId).Snapshots.Add(new SelectedSnapshot(save.Metadata, save.Snapshot));
        return new SaveSnapshotSuccess(save.Metadata);
    }

    private DeleteSnapshotsSuccess Delete(DeleteSnapshots delete)
    {
        var snapshots = JobOf(delete.PersistenceId).Snapshots;
        snapshots.RemoveAll(stored => stored.Metadata.SequenceNr <= delete.Criteria.MaxSequenceNr);
        return new DeleteSnapshotsSuccess(delete.Criteria);
    }

    private Job JobOf(string persistenceId) => database.Jobs[persistenceId[Aggregator.PersistenceIdOf("").Length..]];

    private Job OpenJobOf(string persistenceId) =>
        JobOf(persistenceId) is { HasJournal: true } job ? job : throw new IOException("The journal is closed.");
}
