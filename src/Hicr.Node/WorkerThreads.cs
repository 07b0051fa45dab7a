using System.Collections.Concurrent;
using Hicr.Engine.Analyses.Planning;
using Hicr.Messages;

namespace Hicr.Node;

/// <summary>Computes an item. It is called on several threads at once, and may block to fetch the cohort.</summary>
internal delegate ItemResult ItemRunner(ItemContext context, WorkItem item, CancellationToken cancellation);

/// <summary>An <see cref="ItemDone"/> or <see cref="ItemFailed"/>, and how long the item ran.</summary>
internal sealed record ItemEnded(Ticket Ticket, IMessage Report, TimeSpan Elapsed);

/// <summary>Dedicated threads that share one queue, so that no item waits while a thread is idle.</summary>
internal sealed class WorkerThreads
{
    private readonly BlockingCollection<Ticket> queue = [];
    private readonly ItemRunner runner;
    private readonly Action<ItemEnded> onEnded;

    public WorkerThreads(int count, ItemRunner runner, Action<ItemEnded> onEnded)
    {
        this.runner = runner;
        this.onEnded = onEnded;

        // Background threads, so that an item slow to notice its cancellation cannot keep the process alive.
        for (var i = 1; i <= count; i++)
            new Thread(Work) { IsBackground = true, Name = $"hicr worker {i}" }.Start();
    }

    /// <summary>The items that wait for a thread.</summary>
    public int Queued => queue.Count;

    /// <summary>Queues an item. A cancelled one is dropped without a report.</summary>
    public void Add(Ticket ticket) => queue.Add(ticket);

    /// <summary>Lets the threads end once the queue is empty, without waiting for them.</summary>
    public void Close() => queue.CompleteAdding();

    private void Work()
    {
        foreach (var ticket in queue.GetConsumingEnumerable())
        {
            if (!ticket.TryStart())
                continue;
            if (Run(ticket) is { } report)
                onEnded(new ItemEnded(ticket, report, ticket.RunningTime));
        }
    }

    /// <returns>The message for the coordinator, or null if the item was cancelled.</returns>
    private IMessage? Run(Ticket ticket)
    {
        var lease = ticket.Lease;
        var cancellation = ticket.Cancellation;
        try
        {
            var result = runner(lease.Context, lease.Item, cancellation);
            if (result.Key != lease.Item.Key)
                throw new InvalidOperationException($"It gave the result of {result.Key}.");
            return new ItemDone(lease.Job, result, ticket.RunningTime.TotalSeconds);
        }
        catch (Exception) when (cancellation.IsCancellationRequested)
        {
            return null;
        }
        catch (Exception error)
        {
            var (kind, reason) = EngineFailure.Describe(error, $"The work item {lease.Item.Key}");
            return new ItemFailed(lease.Job, lease.Item.Key, kind, reason);
        }
    }
}
