using Hicr.Engine.Analyses.Planning;

namespace Hicr.Messages;

/// <summary>
/// Anything that may cross the wire or enter the journal, and so has an entry in <see cref="MessageSerializer"/>.
/// </summary>
internal interface IMessage;

/// <summary>
/// A node's standing order, which is safe to repeat: an item for each thread, and spare ones while there is plenty.
/// </summary>
internal sealed record WorkWanted(int Threads, int Spare) : IMessage;

/// <summary>
/// One item for a node. An express item waits for no other.
/// </summary>
internal sealed record ItemLeased(string Job, ItemContext Context, WorkItem Item, bool IsExpress = false) : IMessage;

/// <summary>Ends a lease with a result and the time that it took. Duplicates are harmless.</summary>
internal sealed record ItemDone(string Job, ItemResult Result, double Seconds = 0) : IMessage;

/// <summary>Several leases for one node. A message costs the coordinator more than an item in it does.</summary>
internal sealed record ItemsLeased(IReadOnlyList<ItemLeased> Leases) : IMessage
{
    /// <summary>So many points of the largest model stay far below the frame limit.</summary>
    public const int Most = 128;
}

/// <summary>Several results from one node, up to <see cref="ItemsLeased.Most"/> and each a single optimum.</summary>
internal sealed record ItemsDone(IReadOnlyList<ItemDone> Results) : IMessage;

/// <summary>Ends a lease without a result.</summary>
internal sealed record ItemFailed(string Job, string Key, FailureKind Kind, string Reason) : IMessage;

/// <summary>No more results of this job are wanted: drop its items, running or not.</summary>
internal sealed record WorkWithdrawn(string Job) : IMessage;
