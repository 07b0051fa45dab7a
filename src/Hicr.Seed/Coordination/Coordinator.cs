using Akka.Actor;
using Akka.Event;
using Hicr.Messages;
using Hicr.Messages.Pool;

namespace Hicr.Seed.Coordination;

/// <summary>
/// Leases the aggregators' items to nodes, and passes the results back. It stores nothing: after a failover, the
/// aggregators' offers and the nodes' reports rebuild its state.
/// </summary>
internal sealed class Coordinator(int attempts, UsageCounted? onUsage) : UntypedActor
{
    private readonly LeaseBoard<IActorRef> board = new(attempts, onUsage);
    private readonly Dictionary<string, IActorRef> aggregators = [];

    /// <param name="attempts">How often an item may fail, or take a node with it, before its job fails.</param>
    /// <param name="onUsage">Is called on the coordinator's thread.</param>
    public static Props Props(int attempts = 1, UsageCounted? onUsage = null) =>
        Akka.Actor.Props.Create(() => new Coordinator(attempts, onUsage));

    public static string AddressOf(IActorRef member) => $"{member.Path.Address.Host}:{member.Path.Address.Port}";

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case ItemDone done:
                Pass(done);
                break;
            case ItemsDone batch:
                foreach (var done in batch.Results)
                    Pass(done);
                break;
            case ItemFailed failed:
                if (board.Report(Sender, failed))
                    aggregators[failed.Job].Tell(failed);
                break;
            case WorkWanted order:
                board.Order(Sender, order);
                break;
            case WorkOffered offer:
                Accept(offer);
                break;
            case ResultsStored stored:
                board.Acknowledge(stored);
                break;
            case WorkWithdrawn withdrawn:
                Withdraw(withdrawn);
                break;
            default:
                OnPoolMessage(message);
                break;
        }

        foreach (var ofNode in board.Grant().GroupBy(grant => grant.Node, grant => grant.Lease))
        {
            foreach (var leases in ofNode.Chunk(ItemsLeased.Most))
                ofNode.Key.Tell(leases is [var only] ? only : new ItemsLeased(leases));
        }
    }

    private void Pass(ItemDone done)
    {
        if (board.Report(Sender, done))
            aggregators[done.Job].Tell(done);
    }

    /// <summary>Handles the messages that an analysis on one machine never sends.</summary>
    private void OnPoolMessage(object message)
    {
        switch (message)
        {
            case NodeReport report:
                board.Renew(Sender, report);
                Sender.Tell(new ReportHeard { Mark = board.Mark });
                break;
            case OrderChanged changed:
                board.ChangeOrder(Sender, changed.Order);
                break;
            case NodeLeaving:
                board.Lose(Sender, isOrderly: true);
                break;
            case SecondPassed:
                foreach (var silentNode in board.Tick())
                    Lose(silentNode);
                Fail(board.TakeVerdicts());
                break;
            case SharesSet shares:
                board.Share(shares.Rules, shares.Owners);
                break;
            case PoolStatus draft:
                Sender.Tell(board.Describe(draft.Clone(), AddressOf));
                break;
            default:
                Unhandled(message);
                break;
        }
    }

    private void Lose(IActorRef node)
    {
        Context.GetLogger().Warning("The node {0} has stopped reporting, and its items go out again.", AddressOf(node));
        board.Lose(node);
    }

    private void Fail(List<ItemFailed> failures)
    {
        foreach (var failed in failures)
            aggregators[failed.Job].Tell(failed);
    }

    private void Accept(WorkOffered offer)
    {
        aggregators[offer.Job] = Sender;
        var job = board.Offer(offer);

        // An aggregator that has restarted has lost what it had not stored.
        foreach (var result in job.Unstored)
            Sender.Tell(new ItemDone(offer.Job, result));
    }

    private void Withdraw(WorkWithdrawn withdrawn)
    {
        aggregators.Remove(withdrawn.Job);
        board.Withdraw(withdrawn.Job);
        foreach (var node in board.Nodes)
            node.Tell(withdrawn);
    }
}
