using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace Hicr.Pool.Tests.Rigs;

/// <summary>The programs besides hicr that some tests need, and ways to wait.</summary>
internal static class Tools
{
    public const string Postgres = "HICR_POSTGRES",
        Kubectl = "HICR_KUBECTL";

    /// <summary>Far more than anything takes on an idle machine.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromMinutes(4);

    public static string Require(string variable)
    {
        var path = Environment.GetEnvironmentVariable(variable);
        Assert.SkipWhen(string.IsNullOrEmpty(path), $"{variable} does not say where that program is.");
        return path;
    }

    public static async Task<string> RunAsync(string program, params string[] arguments)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        start.WorkingDirectory = Path.GetTempPath();

        // So that kubectl knows no cluster.
        start.Environment["KUBECONFIG"] = "/dev/null";
        using var process = Process.Start(start)!;
        var (output, error) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        await process.WaitForExitAsync().WaitAsync(Patience);
        return process.ExitCode == 0
            ? await output
            : throw new InvalidOperationException($"{program} failed: {await error}");
    }

    /// <summary>Below the ports that the system gives to outgoing connections, so that it stays free while its process restarts.</summary>
    public static int FreePort()
    {
        while (true)
        {
            try
            {
                using var listener = new TcpListener(IPAddress.Loopback, Random.Shared.Next(10_000, 30_000));
                listener.Start();
                return ((IPEndPoint)listener.LocalEndpoint).Port;
            }
            catch (SocketException error) when (error.SocketErrorCode == SocketError.AddressAlreadyInUse)
            {
                // Another is drawn.
            }
        }
    }

    public static async Task UntilAsync(string what, Func<Task<bool>> holds, Func<string>? evidence = null)
    {
        for (var clock = Stopwatch.StartNew(); !await holds(); await Task.Delay(100))
        {
            if (clock.Elapsed > Patience)
                throw new TimeoutException($"Waited in vain until {what}.\n{evidence?.Invoke()}");
        }
    }
}
