using Akka.Actor;
using Akka.Configuration;
using Akka.Dispatch;
using Akka.Dispatch.MessageQueues;

namespace Hicr.Actors.Tests.Schedules.Runtime;

/// <summary>An ordinary mailbox that shows each message to <see cref="VirtualScheduler.OnDelivery"/>.</summary>
internal sealed class WatchedMailbox(Settings settings, Config config)
    : MailboxType(settings, config),
        IProducesMessageQueue<WatchedMailbox.Messages>
{
    public override IMessageQueue Create(IActorRef owner, ActorSystem system) =>
        new Messages(owner, (VirtualScheduler)system.Scheduler);

    internal sealed class Messages(IActorRef owner, VirtualScheduler scheduler)
        : IMessageQueue,
            IUnboundedMessageQueueSemantics
    {
        private readonly Queue<Envelope> queue = [];

        public bool HasMessages => queue.Count > 0;

        public int Count => queue.Count;

        public void Enqueue(IActorRef receiver, Envelope envelope) => queue.Enqueue(envelope);

        public bool TryDequeue(out Envelope envelope)
        {
            if (!queue.TryDequeue(out envelope))
                return false;
            scheduler.OnDelivery?.Invoke(owner, envelope);
            return true;
        }

        public void CleanUp(IActorRef owner, IMessageQueue deadletters) => queue.Clear();
    }
}
