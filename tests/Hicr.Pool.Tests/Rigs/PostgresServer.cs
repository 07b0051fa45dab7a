using Hicr.Testing;

namespace Hicr.Pool.Tests.Rigs;

/// <summary>A real PostgreSQL of the tests' own, on a loopback port, so that they may crash it.</summary>
internal sealed class PostgresServer : IAsyncDisposable
{
    private readonly string programs = Tools.Require(Tools.Postgres);
    private string options = "";
    private bool isRunning;

    public int Port { get; } = Tools.FreePort();

    /// <summary>Files put here before <see cref="CreateAsync"/> become the server's own.</summary>
    public Scratch Home { get; } = new();

    public async Task CreateAsync(string user, string password, IEnumerable<string> arguments)
    {
        options =
            $"-p {Port} -c listen_addresses=127.0.0.1 -c unix_socket_directories='' {string.Join(' ', arguments)}";
        Home.Write("password", password);
        if (Environment.IsPrivilegedProcess)
            await Tools.RunAsync("chown", "-R", "postgres", Home[""]);
        var settings = "--no-sync --no-locale --encoding UTF8 --auth scram-sha-256".Split(' ');
        await RunAsync("initdb", [.. settings, "--username", user, "--pwfile", Home["password"], Home["data"]]);
        await StartAsync();
    }

    public Task AddDatabaseAsync(string user, string password, string name) =>
        Tools.RunAsync(
            Path.Combine(programs, "psql"),
            $"postgres://{user}:{password}@127.0.0.1:{Port}/postgres",
            "-c",
            $"CREATE DATABASE {name}"
        );

    public async Task StartAsync()
    {
        isRunning = true;
        await RunAsync("pg_ctl", "start", "-w", "-t", "200", "-D", Home["data"], "-l", Home["log"], "-o", options);
    }

    /// <summary>Stops it without a checkpoint, so that it has to recover.</summary>
    public async Task CrashAsync()
    {
        isRunning = false;
        await RunAsync("pg_ctl", "stop", "-w", "-m", "immediate", "-D", Home["data"]);
    }

    public async ValueTask DisposeAsync()
    {
        if (isRunning)
            await CrashAsync();
        Home.Dispose();
    }

    /// <summary>PostgreSQL refuses to run as root.</summary>
    private Task<string> RunAsync(string program, params string[] arguments)
    {
        var path = Path.Combine(programs, program);
        if (!Environment.IsPrivilegedProcess)
            return Tools.RunAsync(path, arguments);

        string[] asPostgres = ["--reuid=postgres", "--regid=postgres", "--clear-groups"];
        return Tools.RunAsync("setpriv", [.. asPostgres, path, .. arguments]);
    }
}
