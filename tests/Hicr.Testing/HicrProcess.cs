using System.Diagnostics;
using System.Text;

namespace Hicr.Testing;

/// <summary>How a command ended.</summary>
internal sealed record Ending(int Status, string Output, string Error);

/// <summary>The real program in a process of its own.</summary>
internal sealed class HicrProcess : IDisposable
{
    /// <summary>A last resort against hanging: far more than anything takes on an idle machine.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(4);
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(20);

    private readonly Process process;
    private readonly Task<string> output;
    private readonly StringBuilder error = new();

    public HicrProcess(IEnumerable<string> arguments, IReadOnlyDictionary<string, string>? environment = null)
    {
        var start = new ProcessStartInfo(Program, arguments)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach (var (name, value) in environment ?? new Dictionary<string, string>())
            start.Environment[name] = value;
        process = Process.Start(start)!;
        output = process.StandardOutput.ReadToEndAsync();
        process.ErrorDataReceived += (_, line) =>
        {
            lock (error)
                error.AppendLine(line.Data);
        };
        process.BeginErrorReadLine();
    }

    /// <summary>HICR_PROGRAM if that is set, or else the build beside the tests.</summary>
    public static string Program =>
        Environment.GetEnvironmentVariable("HICR_PROGRAM") ?? Path.Combine(AppContext.BaseDirectory, "hicr");

    public bool HasExited => process.HasExited;

    /// <summary>What has been written to the error stream so far.</summary>
    public string Error
    {
        get
        {
            lock (error)
                return error.ToString();
        }
    }

    /// <summary>Waits until something holds, and fails if the process ends first.</summary>
    public async Task UntilAsync(Func<bool> holds)
    {
        var clock = Stopwatch.StartNew();
        while (!holds())
        {
            if (process.HasExited)
                throw new InvalidOperationException($"hicr ended:\n{Error}");
            if (clock.Elapsed > Patience)
                throw new TimeoutException($"hicr took too long:\n{Error}");
            await Task.Delay(PollInterval);
        }
    }

    /// <summary>Sends a POSIX signal by name, such as INT.</summary>
    public void Signal(string name)
    {
        using var kill = Process.Start("sh", ["-c", $"kill -{name} {process.Id}"]);
        kill.WaitForExit();
    }

    public void Kill() => process.Kill();

    public async Task<Ending> EndAsync()
    {
        await process.WaitForExitAsync().WaitAsync(Patience);
        return new Ending(process.ExitCode, await output, Error);
    }

    public void Dispose()
    {
        process.Kill();
        process.WaitForExit();
        process.Dispose();
    }
}
