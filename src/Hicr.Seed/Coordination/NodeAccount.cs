using Hicr.Messages;

namespace Hicr.Seed.Coordination;

/// <summary>What the coordinator knows of a node.</summary>
internal sealed class NodeAccount<TNode>(TNode node)
{
    private const int MostSilentTicks = 2;

    public TNode Node => node;

    public string Machine { get; set; } = "";

    /// <summary>The name of its process, or empty if that is unknown.</summary>
    public string Process { get; set; } = "";

    /// <summary>The members to which it cannot connect.</summary>
    public IReadOnlyList<string> Unreached { get; set; } = [];

    public Meter Meter { get; } = new();

    /// <summary>How many items it wants: one for each thread, and some spares.</summary>
    public WorkWanted Order { get; set; } = new(Threads: 0, Spare: 0);

    public Dictionary<ItemId, Lease> Leases { get; } = [];

    /// <summary>The item on the node's extra thread.</summary>
    public ItemId? ExpressItem { get; set; }

    /// <summary>The item that it runs with nothing beside it.</summary>
    public ItemId? LoneItem { get; set; }

    /// <summary>The ticks since its last report or result.</summary>
    public int SilentTicks { get; set; }

    /// <summary>A node that has missed reports is probably dead, and gets nothing while its leases run out.</summary>
    public bool IsQuiet => SilentTicks > MostSilentTicks;

    public long ItemsDone { get; set; }

    /// <summary>Items that the node holds beyond those it is running; negative while threads are idle.</summary>
    public int Spares => Leases.Count - (ExpressItem is null ? 0 : 1) - Order.Threads;

    public bool HasIdleThread => Spares < 0;

    public bool HasRoom => LoneItem is null && Spares < Order.Spare;
}
