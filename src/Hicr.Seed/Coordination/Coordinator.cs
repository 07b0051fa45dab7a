using Akka.Actor;
using Hicr.Messages;

namespace Hicr.Seed.Coordination;

/// <summary>Leases the aggregators' items to nodes and passes the reports back. It stores nothing: offers and orders rebuild it.</summary>
internal sealed class Coordinator : UntypedActor
{
    private readonly LeaseBoard<IActorRef> board = new();
    private readonly Dictionary<string, IActorRef> aggregators = [];

    public static Props Props() => Akka.Actor.Props.Create<Coordinator>();

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case WorkWanted order:
                board.Order(Context.Watch(Sender), order);
                break;
            case Terminated lost:
                board.Lose(lost.ActorRef);
                break;
            case WorkOffered offer:
                Accept(offer);
                break;
            case ItemDone done:
                if (board.Report(Sender, done))
                    aggregators[done.Job].Tell(done);
                break;
            case ItemFailed failed:
                if (board.Report(Sender, failed))
                    aggregators[failed.Job].Tell(failed);
                break;
            case ResultsStored stored:
                board.Acknowledge(stored);
                break;
            case WorkWithdrawn withdrawn:
                Withdraw(withdrawn);
                break;
            default:
                Unhandled(message);
                return;
        }

        foreach (var (node, lease) in board.Grant())
            node.Tell(lease);
    }

    private void Accept(WorkOffered offer)
    {
        aggregators[offer.Job] = Sender;

        // An aggregator that has restarted has lost what it had not stored.
        foreach (var result in board.Offer(offer).Unstored)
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
