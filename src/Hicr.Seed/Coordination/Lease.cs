namespace Hicr.Seed.Coordination;

/// <summary>Names a work item across all jobs.</summary>
internal readonly record struct ItemId(string Job, string Key);

/// <summary>A node's hold on an item, and the compute time that the item's job has been charged for it.</summary>
/// <param name="serial">Its number among all leases granted, or 0 if it is known only from the node's report.</param>
/// <param name="deposit">The seconds that the job was charged in advance.</param>
internal sealed class Lease(long serial, double deposit)
{
    private double chargedSeconds = deposit;
    private double secondsRun;

    public long Serial => serial;

    /// <summary>Whether the item runs on the node's extra thread, where it waits for no other.</summary>
    public bool IsExpress { get; init; }

    /// <summary>Whether the node is given nothing else, so that its loss would be this item's doing.</summary>
    public bool IsAlone { get; init; }

    /// <summary>Charges for the time run so far. Only the final charge refunds what is left of the deposit.</summary>
    public void Charge(JobQueue job, double reportedSeconds, bool isFinal)
    {
        var seconds = Math.Max(reportedSeconds, secondsRun);
        var due = isFinal ? seconds : Math.Max(seconds, chargedSeconds);
        job.Charge(due - chargedSeconds);
        chargedSeconds = due;
        secondsRun = seconds;
    }
}
