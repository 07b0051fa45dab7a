namespace Hicr.Actors.Tests.Schedules;

/// <summary>What the schedules do to a pool.</summary>
internal enum Fault
{
    MessageLost,
    MessageLate,
    MessageOvertaken,
    MessageDoubled,
    ActorStalled,
    NodeCrashed,
    NodeKilledByItem,
    NodeLeft,
    NodeCutOff,
    NodeRejoined,
    ItemThrew,
    DatabaseOutage,
    RowLocked,
    CallSlow,
    CallFailed,
    CallFailedButCommitted,
    CallFailedAndCommittedLater,
    SecondWriterRefused,
    JobCancelled,
    JobResubmitted,
    JobDeleted,
    CoordinatorCrashed,
    CoordinatorHandedOver,
    CoordinatorsOverlapped,
}

/// <summary>How often each fault has happened.</summary>
internal sealed class FaultCounts
{
    private readonly long[] counts = new long[Enum.GetValues<Fault>().Length];

    public long this[Fault fault] => counts[(int)fault];

    public void Add(Fault fault) => counts[(int)fault]++;

    public override string ToString() =>
        string.Join('\n', Enum.GetValues<Fault>().Select(fault => $"{fault}: {this[fault]}"));
}
