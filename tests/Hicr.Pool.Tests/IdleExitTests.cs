using Hicr.Cli.Commands.Pools;
using Hicr.Node;
using Hicr.Pool.Tests.Rigs;

namespace Hicr.Pool.Tests;

/// <summary>hicr node --idle-exit, by which a batch node gives its allocation back.</summary>
public sealed class IdleExitTests
{
    private static readonly TimeSpan Minute = TimeSpan.FromMinutes(1);

    [Theory]
    [InlineData("45", 45)]
    [InlineData("90s", 90)]
    [InlineData("10m", 600)]
    [InlineData("2h", 7200)]
    public void A_time_has_a_unit_or_is_in_seconds(string text, int seconds) =>
        Assert.Equal(TimeSpan.FromSeconds(seconds), NodeCommand.ParseIdleTime(text));

    [Theory]
    [InlineData("0")]
    [InlineData("m")]
    [InlineData("1.5h")]
    [InlineData("10:00")]
    [InlineData("2000000000h")]
    public Task Any_other_time_is_refused(string text) =>
        new User().AssertRefusedAsync("such as 90s", "node", "--insecure", "--idle-exit", text);

    [Fact]
    public void A_long_item_is_not_idleness_and_the_time_runs_from_its_end()
    {
        var clock = new ManualClock();
        var activity = new NodeActivity(clock);
        activity.NoteWork(hasWork: true);
        clock.Pass(10 * Minute);
        Assert.False(activity.HasIdledFor(Minute));

        activity.NoteWork(hasWork: false);
        clock.Pass(Minute / 2);
        activity.NoteWork(hasWork: false);
        Assert.False(activity.HasIdledFor(Minute));
        clock.Pass(Minute / 2);
        Assert.True(activity.HasIdledFor(Minute));
    }

    [Fact]
    public async Task A_node_that_finds_no_pool_exits_too()
    {
        using var silentSeed = new System.Net.Sockets.TcpListener(System.Net.IPAddress.Loopback, 0);
        silentSeed.Start();
        var node = new Member("", ["node", "--insecure", "--seeds", $"{silentSeed.LocalEndpoint}", "--idle-exit", "1"]);
        node.Start();
        Assert.Equal(0, await node.EndAsync());
        Assert.True(node.HasLogged("has had no work for 1 s"));
    }

    private sealed class ManualClock : TimeProvider
    {
        private TimeSpan now;

        public override long TimestampFrequency => TimeSpan.TicksPerSecond;

        public override long GetTimestamp() => now.Ticks;

        public void Pass(TimeSpan time) => now += time;
    }
}
