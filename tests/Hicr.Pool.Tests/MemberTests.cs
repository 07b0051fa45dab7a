using System.Security.Cryptography.X509Certificates;
using Akka.Actor;
using Akka.Configuration;
using Akka.Remote.Transport.DotNetty;
using Hicr.Cluster;
using Hicr.Engine;
using Hicr.Messages;
using Hicr.Messages.Pool;
using Hicr.Node;
using Hicr.Pool.Tests.Rigs;
using Microsoft.Extensions.Logging.Abstractions;

namespace Hicr.Pool.Tests;

/// <summary>Who and what the cluster's own port lets in.</summary>
[Collection(nameof(SmallPool))]
public sealed class MemberTests(SmallPool pool) : IAsyncLifetime
{
    private SecretsFolder Secrets => new(pool.Secrets);

    public async ValueTask InitializeAsync() => await pool.ReadyAsync();

    public ValueTask DisposeAsync() => ValueTask.CompletedTask;

    [Theory]
    [InlineData("another pool", SecretsFolder.Member)]
    [InlineData("secrets", SecretsFolder.Https)]
    public async Task A_certificate_that_is_not_a_members_of_this_pool_is_refused(string folder, string name)
    {
        if (!Path.Exists(pool.Scratch[folder]))
            await pool.Admin.DoAsync("pool", "init", pool.Scratch[folder]);
        using var system = Visitor(new SecretsFolder(pool.Scratch[folder]).CertificateWithKey(name));
        var logStart = pool.Seeds[0].Log.Length;

        var answer = Keeper(system).Ask<PoolStatus>(new StatusWanted(), Tools.Patience);
        await pool.UntilAsync("it is refused", () =>
            answer.IsCompleted
            || pool.Seeds[0].Log[logStart..].Contains("Refused the certificate", StringComparison.Ordinal)
        );
        Assert.False(answer.IsCompleted);
    }

    [Fact]
    public async Task A_member_is_answered_but_a_message_that_names_its_own_type_is_not_read()
    {
        using var system = Visitor(Secrets.CertificateWithKey(SecretsFolder.Member));
        var status = await Keeper(system).Ask<PoolStatus>(new StatusWanted(), Tools.Patience);
        Assert.Equal(pool.Seeds[0].Address, status.Coordinator);

        Keeper(system).Tell(new List<string> { "sent as JSON" });
        await pool.UntilAsync("it is refused", () =>
            pool.Seeds[0].HasLogged("accepts no message that names its own type")
        );
    }

    [Fact]
    public async Task A_node_of_another_version_is_turned_away_with_a_message()
    {
        var member = new MemberOptions(
            MemberOptions.Node,
            new HostPort("127.0.0.1", 0),
            [HostPort.Parse("", pool.Seeds[0].Address)],
            Secrets
        );
        var options = new NodeOptions(member, 1, 0, null) { Version = "0.0" };
        var running = NodeHost.RunAsync(options, NullLoggerFactory.Instance, CancellationToken.None);

        var error = await Assert.ThrowsAsync<InputException>(() => running.WaitAsync(Tools.Patience));
        Assert.Contains($"The pool runs hicr {Compatibility.Current}, and this node runs hicr 0.0", error.Message);
    }

    /// <summary>A plain Akka system that would trust any server.</summary>
    private static ActorSystem Visitor(X509Certificate2 certificate)
    {
        var config = ConfigurationFactory
            .ParseString(
                """
                akka { loglevel = OFF, stdout-loglevel = OFF, actor.provider = remote, remote.startup-timeout = 120s }
                akka.remote.dot-netty.tcp { hostname = 127.0.0.1, port = 0, enable-ssl = on }
                """
            )
            .WithFallback(MessageSerializer.Config);
        var tls = new DotNettySslSetup(certificate, suppressValidation: true, requireMutualAuthentication: true);
        return ActorSystem.Create("visitor", BootstrapSetup.Create().WithConfig(config).And(tls));
    }

    private ActorSelection Keeper(ActorSystem system) =>
        system.ActorSelection($"akka.ssl.tcp://hicr@{pool.Seeds[0].Address}/user/{MemberSystem.Singleton}/singleton");
}
