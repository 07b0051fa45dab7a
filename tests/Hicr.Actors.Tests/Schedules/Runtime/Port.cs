using Akka.Actor;
using Akka.Dispatch.SysMsg;

namespace Hicr.Actors.Tests.Schedules.Runtime;

/// <summary>
/// Looks like an actor on another machine. It has no mailbox, so each message is seen at the moment it is sent.
/// </summary>
internal sealed class Port(IActorRefProvider provider, Action<object, IActorRef> receive) : MinimalActorRef
{
    private readonly List<IInternalActorRef> watchers = [];
    private bool isClosed;

    public override ActorPath Path { get; } = provider.TempPath();

    public override IActorRefProvider Provider => provider;

    /// <summary>Tells its watchers, present and future, that it has terminated.</summary>
    public void Close()
    {
        isClosed = true;
        foreach (var watcher in watchers)
            watcher.SendSystemMessage(new DeathWatchNotification(this, true, addressTerminated: true));
        watchers.Clear();
    }

    public override void SendSystemMessage(ISystemMessage message)
    {
        if (message is Watch watch)
            watchers.Add(watch.Watcher);
        if (isClosed)
            Close();
    }

    protected override void TellInternal(object message, IActorRef sender) => receive(message, sender);
}
