using Hicr.Cli.Client;
using Hicr.Cluster;
using Hicr.Engine;
using Hicr.Pool.Tests.Rigs;
using Hicr.Seed;
using Hicr.Seed.Storage;
using Hicr.Testing;
using Npgsql;

namespace Hicr.Pool.Tests;

/// <summary>Checks that come before anything listens or connects.</summary>
public sealed class OptionTests
{
    [Theory]
    [InlineData("seed --database pool.db", "Give either --secrets")]
    [InlineData("node", "Give either --secrets")]
    [InlineData("node --insecure --secrets folder", "Give either --secrets")]
    [InlineData("seed --insecure", "--database FILE")]
    [InlineData("node --insecure --listen 4053", "HOST:PORT")]
    [InlineData("node --insecure --threads 0", "--threads takes")]
    [InlineData("node --secrets no-such-folder", "Cannot read ca.crt")]
    [InlineData("jobs list", "HICR_SERVER")]
    [InlineData("fit cohort.csv --time t --event e --detach", "--detach needs --server")]
    public Task A_command_that_lacks_something_says_what(string line, string reason) =>
        new User().AssertRefusedAsync(reason, line.Split(' '));

    [Theory]
    [InlineData("192.0.2.1:1", "127.0.0.1:1", null, "http://127.0.0.1:2", "loopback")]
    [InlineData("127.0.0.1:1", "127.0.0.1:1,seed.example.org:1", null, "http://127.0.0.1:2", "loopback")]
    [InlineData("127.0.0.1:1", "127.0.0.1:1", "0.0.0.0", "http://127.0.0.1:2", "loopback")]
    [InlineData("127.0.0.1:1", "127.0.0.1:1", null, "http://0.0.0.0:2", "loopback")]
    [InlineData("127.0.0.1:1", "127.0.0.1:1", null, "https://127.0.0.1:2", "http:// one with --insecure")]
    [InlineData("127.0.0.1:1", "localhost:1", null, "http://127.0.0.1:2", "lacks this one")]
    [InlineData("127.0.0.1:1", "127.0.0.1:1,127.0.0.1:3", null, "http://127.0.0.1:2", "postgres://")]
    public void An_insecure_seed_stays_on_loopback_and_a_file_serves_one_seed(
        string listen,
        string seeds,
        string? bind,
        string http,
        string reason
    )
    {
        var member = new MemberOptions(
            MemberOptions.Seed,
            HostPort.Parse("", listen),
            [.. seeds.Split(',').Select(seed => HostPort.Parse("", seed))],
            null,
            bind
        );
        var options = new SeedOptions(member, new Uri(http), "pool.db", 1, 1);
        Assert.Contains(reason, Assert.Throws<InputException>(options.Check).Message);
    }

    [Theory]
    [InlineData("http://pool.example.org", "unencrypted")]
    [InlineData("https://127.0.0.1:1,http://192.0.2.1", "unencrypted")]
    [InlineData("pool.example.org", "--server takes")]
    [InlineData("", "--server takes")]
    public void A_client_sends_nothing_in_the_clear_beyond_its_machine(string server, string reason) =>
        Assert.Contains(reason, Assert.Throws<InputException>(() => new PoolAddress(server, null, null)).Message);

    [Fact]
    public void A_database_address_is_read_as_psql_reads_it_and_never_repeated()
    {
        var read = new NpgsqlConnectionStringBuilder(
            PostgresDatabase.ConnectionString("postgresql://me:p%40ss;:x@db.example.org/pool?sslmode=verify-full")
        );
        Assert.Equal(
            ("me", "p@ss;:x", "db.example.org", 5432, "pool", SslMode.VerifyFull),
            (read.Username, read.Password, read.Host, read.Port, read.Database, read.SslMode)
        );

        foreach (var odd in (string[])["mysql://me:hunter2@db/pool", "postgres://me@db/pool?password=hunter2"])
        {
            var error = Assert.Throws<InputException>(() => PostgresDatabase.ConnectionString(odd));
            Assert.DoesNotContain("hunter2", error.Message);
        }
    }

    [Fact]
    public async Task Secrets_are_private_are_never_overwritten_and_can_be_renewed()
    {
        using var scratch = new Scratch();
        var user = new User();
        var secrets = new SecretsFolder(scratch["pool"]);
        await user.DoAsync("pool", "init", scratch["pool"], "--hosts", "first.example.org");
        var authority = secrets.Certificate("ca");
        var oldMember = secrets.Certificate("member");
        var token = secrets.Text("admin.token");

        await user.AssertRefusedAsync("not an empty folder", "pool", "init", scratch["pool"]);
        await user.DoAsync("pool", "init", scratch["pool"], "--renew", "--hosts", "second.example.org");

        Assert.Equal(token, secrets.Text("admin.token"));
        Assert.NotEqual(oldMember.Thumbprint, secrets.Certificate("member").Thumbprint);
        Assert.True(SecretsFolder.IsMember(oldMember, authority));
        Assert.True(SecretsFolder.IsMember(secrets.CertificateWithKey("member"), authority));
        Assert.True(secrets.Certificate("https").MatchesHostname("first.example.org"));
        Assert.True(secrets.Certificate("https").MatchesHostname("second.example.org"));
        if (OperatingSystem.IsWindows())
            return;

        // Users are handed ca.crt, so it is as open as any new file.
        Assert.Equal(File.GetUnixFileMode(scratch.Write("ordinary", "")), File.GetUnixFileMode(secrets["ca.crt"]));
        foreach (var file in Directory.GetFiles(scratch["pool"]).Except([secrets["ca.crt"]]))
            Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite, File.GetUnixFileMode(file));
    }
}
