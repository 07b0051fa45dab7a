using System.Diagnostics;
using System.Text;

namespace Hicr.Testing;

/// <summary>How a command ended.</summary>
internal sealed record Ending(int Status, string Output, string Error);

/// <summary>The real program in a process of its own: HICR_PROGRAM if that is set, or else the build beside the tests.</summary>
internal sealed class HicrProcess : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(4);
    private readonly Process process;
    private readonly Task<string> output;
    private readonly StringBuilder error = new();

    public HicrProcess(IEnumerable<string> arguments, IReadOnlyDictionary<string, string>? environment = null)
    {
        var program = Environment.GetEnvironmentVariable("HICR_PROGRAM")
            ?? Path.Combine(AppContext.BaseDirectory, "hicr");
        var start = new ProcessStartInfo(program, arguments)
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
        for (var clock = Stopwatch.StartNew(); !holds(); await Task.Delay(20))
        {
            if (process.HasExited || clock.Elapsed > Patience)
                throw new InvalidOperationException(
                    $"hicr {(process.HasExited ? "ended" : "took too long")}:\n{Error}"
                );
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
