using System.Collections.Concurrent;
using Akka.Actor;
using Akka.Remote;
using Microsoft.Extensions.Logging;
using AkkaCluster = Akka.Cluster.Cluster;

namespace Hicr.Cluster;

/// <summary>
/// The members that are alive, and to which this one cannot connect. It outlasts an actor system, because a broken
/// link may be the very reason why that was replaced.
/// </summary>
internal sealed class BrokenLinks(ILogger log)
{
    /// <summary>By then the seeds have noticed a member that is simply dead.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(10);

    /// <summary>Akka tries a living member again far sooner, so a failure this old is of one that has gone.</summary>
    private static readonly TimeSpan Memory = TimeSpan.FromMinutes(5);

    private readonly ConcurrentDictionary<Address, Failures> failures = [];

    /// <summary>Their addresses, as of the last <see cref="Review"/>.</summary>
    public IReadOnlyList<string> Unreached { get; private set; } = [];

    public void Follow(ActorSystem system)
    {
        var listener = system.ActorOf(Props.Create<Listener>(this));
        system.EventStream.Subscribe(listener, typeof(AssociationEvent));
    }

    /// <summary>Brings <see cref="Unreached"/> up to date, and logs each member that is new to it.</summary>
    public void Review(AkkaCluster cluster)
    {
        var state = cluster.State;
        var alive = state.Members.Except(state.Unreachable).Select(member => member.Address).ToHashSet();
        List<string> unreached = [];
        foreach (var (address, link) in failures)
        {
            if (DateTimeOffset.UtcNow - link.Last > Memory)
                failures.TryRemove(address, out _);
            else if (alive.Contains(address) && link.Last - link.First > Grace)
                unreached.Add(Describe(address, link));
        }

        Unreached = [.. unreached.Order(StringComparer.Ordinal)];
    }

    private string Describe(Address address, Failures link)
    {
        var member = $"{address.Host}:{address.Port}";
        if (!Unreached.Contains(member))
            log.LinkBroken(member, link.Cause);
        return member;
    }

    private void Record(AssociationErrorEvent error)
    {
        var now = DateTimeOffset.UtcNow;
        var first = failures.GetValueOrDefault(error.RemoteAddress)?.First ?? now;
        failures[error.RemoteAddress] = new Failures(first, now, error.Cause.GetBaseException().Message);
    }

    /// <summary>An unbroken run of failed attempts to connect to one member.</summary>
    private sealed record Failures(DateTimeOffset First, DateTimeOffset Last, string Cause);

    private sealed class Listener(BrokenLinks links) : UntypedActor
    {
        protected override void OnReceive(object message)
        {
            // A connection serves both ways, whoever has opened it.
            if (message is AssociatedEvent connected)
                links.failures.TryRemove(connected.RemoteAddress, out _);
            else if (message is AssociationErrorEvent error)
                links.Record(error);
        }
    }
}
