using Akka.Actor;
using Akka.Configuration;
using Akka.Event;
using Akka.Persistence;

namespace Hicr.Actors.Tests.Schedules.Runtime;

/// <summary>
/// A real actor system without threads or a clock of its own, so it needs no shutting down. Making one costs more than
/// a schedule does, so it serves one timeline after another.
/// </summary>
internal sealed class VirtualSystem
{
    private const string Journal = "akka.persistence.journal.relay";

    private static readonly Config Config = ConfigurationFactory.ParseString(
        $$"""
        akka {
          loggers = []
          loglevel = ERROR
          stdout-loglevel = OFF
          stdout-logger-class = "Hicr.Messages.SilentLogger, Hicr.Messages"
          log-dead-letters = off
          coordinated-shutdown.run-by-clr-shutdown-hook = off
          scheduler.implementation = "{{typeof(VirtualScheduler).AssemblyQualifiedName}}"
          actor {
            default-dispatcher.type = "{{typeof(VirtualDispatcher.Plugin).AssemblyQualifiedName}}"
            internal-dispatcher.type = "{{typeof(VirtualDispatcher.Plugin).AssemblyQualifiedName}}"
            default-mailbox.mailbox-type = "{{typeof(WatchedMailbox).AssemblyQualifiedName}}"
          }
          persistence {
            journal.plugin = "{{Journal}}"
            snapshot-store.plugin = "{{Journal}}"
            journal.relay {
              class = "{{typeof(JournalRelay).AssemblyQualifiedName}}"
              plugin-dispatcher = "akka.actor.default-dispatcher"
              snapshot-is-optional = true
            }
          }
        }
        """
    );

    private readonly ActorSystem system = ActorSystem.Create("schedule", Config);
    private readonly List<IActorRef> actors = [];

    public VirtualSystem()
    {
        system.EventStream.Subscribe(Listen((error, _) => OnError?.Invoke((Error)error)), typeof(Error));

        // Akka makes its own actors on first use, which would take steps from the first timeline only.
        Start(Props.Create<FirstUser>());
        Timeline.ReadAllMail();
    }

    /// <summary>Is told of each exception that an actor throws.</summary>
    public Action<Error>? OnError { get; set; }

    public Timeline Timeline => Scheduler.Timeline;

    private VirtualScheduler Scheduler => (VirtualScheduler)system.Scheduler;

    /// <summary>Stops every actor, and starts the clock again.</summary>
    public void Reset(int seed)
    {
        Scheduler.OnDelivery = null;
        actors.ForEach(system.Stop);
        actors.Clear();
        Timeline.ReadAllMail();
        Scheduler.Timeline = new Timeline(seed);
    }

    public void Watch(Action<IActorRef, Envelope> onDelivery) => Scheduler.OnDelivery = onDelivery;

    /// <summary>Hands every request to the journal or the snapshot store, and its sender, to this method.</summary>
    public void ServeJournal(Action<object, IActorRef> serve) =>
        Persistence.Instance.Apply(system).JournalFor(Journal).Tell(serve);

    public IActorRef Start(Props props)
    {
        var actor = system.ActorOf(props);
        actors.Add(actor);
        return actor;
    }

    public Port Listen(Action<object, IActorRef> receive) => new(((ExtendedActorSystem)system).Provider, receive);

    /// <summary>Stops an actor in one step, since Akka stops its children in an order that no seed decides.</summary>
    public void Stop(IActorRef actor)
    {
        Timeline.ReadAllMail();
        system.Stop(actor);
        Timeline.ReadAllMail();
    }

    /// <summary>Akka's own journals answer from the thread pool, so this one speaks their protocol itself.</summary>
    internal sealed class JournalRelay : UntypedActor
    {
        private Action<object, IActorRef>? serve;

        protected override void OnReceive(object message)
        {
            if (message is Action<object, IActorRef> server)
                serve = server;
            else
                serve?.Invoke(message, Sender);
        }
    }

    internal sealed class FirstUser : UntypedPersistentActor
    {
        public override string PersistenceId => "first";

        protected override void OnRecover(object message) { }

        protected override void OnCommand(object message) { }
    }
}
