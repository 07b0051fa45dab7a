using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace Hicr.Pool.Tests.Rigs;

/// <summary>The programs besides hicr that some tests need, and ways to wait.</summary>
internal static class Tools
{
    public const string Postgres = "HICR_POSTGRES";
    public const string Kubectl = "HICR_KUBECTL";

    /// <summary>A last resort against hanging: far more than anything takes on an idle machine.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromMinutes(4);

    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(100);
    private static readonly ConcurrentDictionary<int, bool> DrawnPorts = [];

    /// <summary>The path that a variable gives. Without it the test is skipped.</summary>
    public static string Require(string variable)
    {
        var path = Environment.GetEnvironmentVariable(variable);
        Assert.SkipWhen(string.IsNullOrEmpty(path), $"{variable} does not say where that program is.");
        return path;
    }

    /// <summary>A pool of real processes is slow, so only a few tests start one unasked.</summary>
    public static void RequireSlowTests() =>
        Assert.SkipUnless(Environment.GetEnvironmentVariable("HICR_SLOW_TESTS") == "1", "HICR_SLOW_TESTS is not 1.");

    public static async Task<string> RunAsync(string program, params string[] arguments)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            WorkingDirectory = Path.GetTempPath(),
        };

        // So that kubectl knows no cluster.
        start.Environment["KUBECONFIG"] = "/dev/null";
        using var process = Process.Start(start)!;
        var output = process.StandardOutput.ReadToEndAsync();
        var error = process.StandardError.ReadToEndAsync();
        await process.WaitForExitAsync().WaitAsync(Patience);
        return process.ExitCode == 0
            ? await output
            : throw new InvalidOperationException($"{program} failed: {await error}");
    }

    /// <summary>
    /// A port that no other test has, below those that the system gives to outgoing connections, so that it stays free
    /// while its process restarts.
    /// </summary>
    public static int FreePort()
    {
        while (true)
        {
            var port = Random.Shared.Next(10_000, 30_000);
            if (DrawnPorts.TryAdd(port, true) && CanListenOn(port))
                return port;
        }
    }

    public static async Task UntilAsync(string what, Func<Task<bool>> holds, Func<string>? evidence = null)
    {
        var clock = Stopwatch.StartNew();
        while (!await holds())
        {
            if (clock.Elapsed > Patience)
                throw new TimeoutException($"Waited in vain until {what}.\n{evidence?.Invoke()}");
            await Task.Delay(PollInterval);
        }
    }

    private static bool CanListenOn(int port)
    {
        try
        {
            using var listener = new TcpListener(IPAddress.Loopback, port);
            listener.Start();
            return true;
        }
        catch (SocketException error) when (error.SocketErrorCode == SocketError.AddressAlreadyInUse)
        {
            return false;
        }
    }
}
