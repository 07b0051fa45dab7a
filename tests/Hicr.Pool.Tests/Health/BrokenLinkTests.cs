using System.Net;
using System.Net.Sockets;
using System.Threading.Channels;
using Akka.Actor;
using Akka.Configuration;
using Akka.Remote;
using Hicr.Cluster;
using Hicr.Messages.Pool;
using Hicr.Pool.Tests.Rigs;
using Hicr.Seed;
using Hicr.Seed.Api;
using Hicr.Testing;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;

namespace Hicr.Pool.Tests.Health;

/// <summary>Members whose connections fail.</summary>
public sealed class BrokenLinkTests
{
    [Fact]
    public async Task Two_nodes_that_cannot_reach_each_other_stay_and_the_cause_is_named()
    {
        Tools.RequireSlowTests();
        using var scratch = new Scratch();
        using var pool = new OneMachine(scratch["pool.db"]);
        await pool.StartSeedAsync();
        Member[] nodes = [Unreachable(pool), Unreachable(pool)];
        try
        {
            Array.ForEach(nodes, node => node.Start());
            var user = new User(pool.Url);
            await Tools.UntilAsync("the cause is shown, or a node is downed", async () =>
                nodes.Any(node => node.HasLogged("joins it afresh"))
                || (await user.ReadAsync<MemberView[]>("cluster", "show")).Count(member => member.Note != "") == 2
            );

            var shown = await user.DoAsync("cluster", "show");
            Assert.Contains($"The node {nodes[0].Address} cannot connect to {nodes[1].Address}.", shown);
            await nodes[0].Process!.UntilAsync(() => nodes[0].HasLogged($"connect to the member {nodes[1].Address}"));
            Assert.DoesNotContain("unreachable", shown);
        }
        finally
        {
            Array.ForEach(nodes, node => node.Kill());
        }
    }

    [Fact]
    public async Task Failed_outbound_handshakes_neither_stop_a_member_nor_flood_its_log()
    {
        Tools.RequireSlowTests();
        using var scratch = new Scratch();
        PoolSetup.Create(scratch["secrets"], []);
        using var impostor = new TcpListener(IPAddress.Loopback, 0);
        impostor.Start();
        _ = AcceptAndCloseAsync(impostor);
        var peer = new HostPort("127.0.0.1", ((IPEndPoint)impostor.LocalEndpoint).Port);
        var options = new MemberOptions(MemberOptions.Node, peer with { Port = 0 }, [peer], new(scratch["secrets"]));
        var log = new CountingLog();
        using var logs = new LoggerFactory([log]);
        using var system = MemberSystem.Create(options, Config.Empty, logs);
        var errors = Channel.CreateUnbounded<object>();
        system.EventStream.Subscribe(
            system.ActorOf(Props.Create<Listener>(errors.Writer)),
            typeof(AssociationErrorEvent)
        );

        var shutdown = CoordinatedShutdown.Get(system);
        const int Attempts = 2 * LogThrottle.Burst;
        await Tools.UntilAsync("the handshakes have failed", () =>
        {
            system.ActorSelection(new RootActorPath(options.AddressOf(peer)) / "user").Tell(new StatusWanted());
            return Task.FromResult(errors.Reader.Count >= Attempts || shutdown.ShutdownReason is not null);
        });

        Assert.Null(shutdown.ShutdownReason);
        Assert.InRange(log.FailedHandshakes, 1, Attempts - 1);
    }

    [Fact]
    public void A_node_that_is_missed_although_alive_is_downed_and_one_that_has_woken_or_died_is_not()
    {
        Address[] nodes = [.. Enumerable.Range(1, 3).Select(port => new Address("akka.tcp", "hicr", "host", port))];
        var (walled, woken, dead) = (nodes[0], nodes[1], nodes[2]);
        HashSet<Address> alive = [walled, woken];
        var halfConnected = new HalfConnectedNodes();
        for (var second = 1; second < HalfConnectedNodes.Sightings; second++)
            Assert.Empty(halfConnected.Observe(nodes, alive));

        Assert.Equal([walled], halfConnected.Observe([walled, dead], alive));
        Assert.Empty(halfConnected.Observe([woken, dead], alive));
    }

    /// <summary>It listens elsewhere than it says, so only the connections that it opens itself work.</summary>
    private static Member Unreachable(OneMachine pool)
    {
        var address = $"127.0.0.1:{Tools.FreePort()}";
        string[] place = ["--listen", address, "--bind", "127.0.0.2", "--seeds", pool.Listen];
        return new Member(address, ["node", "--insecure", "--threads", "1", .. place]);
    }

    private static async Task AcceptAndCloseAsync(TcpListener listener)
    {
        while (true)
            (await listener.AcceptTcpClientAsync()).Dispose();
    }

    private sealed class Listener(ChannelWriter<object> heard) : UntypedActor
    {
        protected override void OnReceive(object message) => heard.TryWrite(message);
    }

    private sealed class CountingLog : ILoggerProvider, ILogger
    {
        public int FailedHandshakes { get; private set; }

        public ILogger CreateLogger(string categoryName) => this;

        public IDisposable? BeginScope<TState>(TState state)
            where TState : notnull => NullLogger.Instance.BeginScope(state);

        public bool IsEnabled(LogLevel logLevel) => true;

        public void Log<TState>(
            LogLevel logLevel,
            EventId eventId,
            TState state,
            Exception? exception,
            Func<TState, Exception?, string> formatter
        )
        {
            if (formatter(state, exception).Contains("TLS handshake failed on channel", StringComparison.Ordinal))
                FailedHandshakes++;
        }

        public void Dispose() { }
    }
}
