using System.Diagnostics;
using System.Globalization;
using System.Net;
using System.Net.Sockets;
using Hicr.Cli.Client;
using Hicr.Cli.Display;
using Hicr.Seed.Api;

namespace Hicr.Benchmarks.Comparisons;

/// <summary>
/// A secure pool of the published program on this machine. Its one seed uses SQLite, unless HICR_DATABASE names another
/// database.
/// </summary>
internal sealed class BenchPool : IDisposable
{
    private readonly List<Process> members = [];
    private readonly Bench bench;
    private readonly PoolClient admin;
    private readonly string data;
    private readonly string server = $"https://127.0.0.1:{FreePort()}";

    public BenchPool(Bench bench, string name, int rows)
    {
        this.bench = bench;
        Secrets = bench.Scratch($"{name}-secrets");
        bench.Run(Bench.Program, "pool", "init", Secrets);
        data = bench.Simulate("table1-b", rows);
        Token = File.ReadAllText(Path.Combine(Secrets, "admin.token"));

        var silent = new Terminal(Stream.Null, TextWriter.Null, isInteractive: false);
        admin = new PoolClient(new PoolAddress(server, Token, Authority), silent);

        var hasOwnDatabase = Environment.GetEnvironmentVariable("HICR_DATABASE") is not null;
        string[] database = hasOwnDatabase ? [] : ["--database", bench.Scratch($"{name}.db")];
        Start(["seed", "--listen", Seed, "--http", server, "--max-items", "1000000", .. database]);
    }

    /// <summary>How long to measure for: a minute, unless HICR_BENCH_SECONDS asks for a trial.</summary>
    public static double Seconds =>
        double.Parse(Environment.GetEnvironmentVariable("HICR_BENCH_SECONDS") ?? "60", CultureInfo.InvariantCulture);

    public string Seed { get; } = $"127.0.0.1:{FreePort()}";

    public string Secrets { get; }

    /// <summary>Whom the next fit is submitted as.</summary>
    public string Token { get; set; }

    private string Authority => Path.Combine(Secrets, "ca.crt");

    public void AddNodes(int count, int threads)
    {
        for (var node = 0; node < count; node++)
            Start("node", "--threads", $"{threads}");
        WaitUntil(() => Get<MemberView[]>("/cluster").Count(member => member.Threads > 0) == count);
    }

    public Measurement Fit(string options)
    {
        Environment.SetEnvironmentVariable("HICR_TOKEN", Token);
        return bench.Fit(data, options, "--server", server, "--ca", Authority);
    }

    public T Get<T>(string route) => Send<T>(HttpMethod.Get, route, null);

    public T Send<T>(HttpMethod method, string route, object? body) =>
        admin.SendAsync<T>(method, route, body, default).GetAwaiter().GetResult();

    public static void WaitUntil(Func<bool> holds)
    {
        var clock = Stopwatch.StartNew();
        while (!holds())
        {
            if (clock.Elapsed > TimeSpan.FromMinutes(3))
                throw new TimeoutException("The pool did not get going.");
            Thread.Sleep(TimeSpan.FromMilliseconds(200));
        }
    }

    public void Dispose()
    {
        admin.Dispose();
        foreach (var member in members)
        {
            member.Kill();
            member.WaitForExit();
            member.Dispose();
        }
    }

    private static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    private void Start(params string[] arguments)
    {
        var member = Process.Start(
            new ProcessStartInfo(Bench.Program, [.. arguments, "--seeds", Seed, "--secrets", Secrets])
            {
                RedirectStandardError = true,
            }
        )!;
        member.ErrorDataReceived += (_, line) =>
        {
            // The log's lines are JSON objects. Anything else is a message that somebody should see.
            if (line.Data is [not '{', ..])
                Console.Error.WriteLine(line.Data);
        };
        member.BeginErrorReadLine();
        members.Add(member);
    }
}
