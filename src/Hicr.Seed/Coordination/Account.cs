using Hicr.Messages;

namespace Hicr.Seed.Coordination;

internal readonly record struct ItemId(string Job, string Key);

/// <summary>An item that a node holds. Its serial number is 0 if it is known only from the node's own report.</summary>
internal sealed class Lease(long serial, double deposit)
{
    private double charged = deposit,
        counted;

    public long Serial => serial;

    public bool IsExpress { get; init; }

    /// <summary>Whether the node is given nothing else meanwhile, so that its loss would be this item's doing.</summary>
    public bool IsAlone { get; init; }

    /// <summary>Charges for the time run so far. Only the last reckoning refunds what is left of the deposit.</summary>
    public void Reckon(JobQueue job, double seconds, bool isLast)
    {
        seconds = Math.Max(seconds, counted);
        var due = isLast ? seconds : Math.Max(seconds, charged);
        job.Charge(due - charged);
        job.Group.Seconds += seconds - counted;
        (charged, counted) = (due, seconds);
    }
}

/// <summary>What the coordinator knows of a node.</summary>
internal sealed class Account<TNode>(TNode node)
{
    public TNode Node => node;

    public string Machine { get; set; } = "";

    public WorkWanted Order { get; set; } = new(0, 0);

    public Dictionary<ItemId, Lease> Leases { get; } = [];

    /// <summary>The item on the node's extra thread.</summary>
    public ItemId? Express { get; set; }

    /// <summary>The item that it runs alone.</summary>
    public ItemId? Alone { get; set; }

    /// <summary>The ticks since its last report or result.</summary>
    public int Silence { get; set; }

    /// <summary>A node that has missed reports is probably dead, and is given nothing more while its leases run out.</summary>
    public bool IsQuiet => Silence > 2;

    public long Items { get; set; }

    /// <summary>Items that the node holds beyond those it is running; negative while threads are idle.</summary>
    public int Spares => Leases.Count - (Express is null ? 0 : 1) - Order.Threads;

    public bool HasRoom => Alone is null && Spares < Order.Spare;
}
