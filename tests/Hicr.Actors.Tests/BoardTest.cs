using Hicr.Engine.Analyses.Planning;
using Hicr.Engine.Analyses.Sweep;
using Hicr.Engine.Frame.BaseHazards;
using Hicr.Messages;
using Hicr.Messages.Pool;
using Hicr.Seed;
using Hicr.Seed.Coordination;

namespace Hicr.Actors.Tests;

/// <summary>A pool's lease board, whose nodes are names and whose items are numbers.</summary>
public abstract class BoardTest
{
    private protected LeaseBoard<string> Board { get; } = new(attempts: 3);

    private protected static StartItem Item(int restart) => new(new Cell("latent-class", Baseline.Even, 1, 1), restart);

    private protected static ItemDone Done(int restart, string job = "j", double seconds = 0) =>
        new(job, new ItemResult(Item(restart).Key, new CurvatureRows([]), 1), seconds);

    private protected static WorkOffered Offer(string job, int items) =>
        new(job, new ItemContext("abc", new FitSettings().ForItems()), [.. Enumerable.Range(0, items).Select(Item)]);

    private protected static int NumberOf(ItemLeased lease) => ((StartItem)lease.Item).Restart;

    /// <summary>The leases that go out now. "a j0" gives the node a the item 0 of the job j.</summary>
    private protected string[] Grant() =>
        [.. Board.Grant().Select(grant => $"{grant.Node} {grant.Lease.Job}{NumberOf(grant.Lease)}")];

    /// <summary>A node reports that it holds these items of the job j.</summary>
    private protected void Renew(string node, int threads, long mark, params int[] held) =>
        Board.Renew(
            node,
            new NodeReport
            {
                Threads = threads,
                Mark = mark,
                Held = { held.Select(item => new HeldItem { Job = "j", Key = Item(item).Key }) },
            }
        );
}
