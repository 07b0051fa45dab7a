using Hicr.Pool.Tests.Rigs;
using Hicr.Seed;
using Hicr.Seed.Storage;
using Hicr.Testing;
using Npgsql;

namespace Hicr.Pool.Tests.Storage;

/// <summary>A real PostgreSQL with TLS, whose certificate one of two authorities has signed.</summary>
public sealed class DatabaseTlsTests
{
    [Fact]
    public async Task An_authority_that_is_named_is_checked_as_psql_does_and_the_log_says_why()
    {
        await using var server = new PostgresServer();
        using var scratch = new Scratch();
        PoolSetup.Create(server.Home["right"], []);
        PoolSetup.Create(scratch["wrong"], []);
        File.Copy(server.Home["right/ca.crt"], scratch["right.crt"]);
        string[] tls =
        [
            "-c ssl=on",
            $"-c ssl_cert_file={server.Home["right/database.crt"]}",
            $"-c ssl_key_file={server.Home["right/database.key"]}",
        ];
        await server.CreateAsync("tester", "secret", tls);
        var url = $"postgres://tester:secret@127.0.0.1:{server.Port}/postgres?sslmode=require";

        using var unchecking = PoolDatabase.At(url);
        await unchecking.PrepareAsync();
        using var trusting = PoolDatabase.At($"{url}&sslrootcert={scratch["right.crt"]}");
        await trusting.PrepareAsync();

        var distrustingUrl = $"{url}&sslrootcert={scratch["wrong/ca.crt"]}";
        using var distrusting = PoolDatabase.At(distrustingUrl);
        await Assert.ThrowsAsync<NpgsqlException>(distrusting.PrepareAsync);

        var listen = $"127.0.0.1:{Tools.FreePort()}";
        var http = $"http://127.0.0.1:{Tools.FreePort()}";
        using var seed = new HicrProcess([
            "seed",
            "--insecure",
            "--listen",
            listen,
            "--http",
            http,
            "--database",
            distrustingUrl,
        ]);
        await seed.UntilAsync(() => seed.Error.Contains("The database cannot be used", StringComparison.Ordinal));
        Assert.Contains("certificate", seed.Error);
    }
}
