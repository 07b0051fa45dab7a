using System.Text;
using Hicr.Cli.Display;
using Hicr.Testing;

namespace Hicr.Cli.Tests;

/// <summary>Runs commands in this process, in a folder of the test's own.</summary>
public abstract class CommandTest : IDisposable
{
    // The exit statuses that users' scripts rely on.
    private protected const int FailedStatus = 1;
    private protected const int BadInputStatus = 2;
    private protected const int InterruptedStatus = 130;

    private protected static CancellationToken Token => TestContext.Current.CancellationToken;

    private protected Scratch Scratch { get; } = new();

    public void Dispose()
    {
        Scratch.Dispose();
        GC.SuppressFinalize(this);
    }

    private protected static async Task<Ending> RunAsync(params string[] arguments)
    {
        using var output = new MemoryStream();
        using var error = new StringWriter();
        var terminal = new Terminal(output, TextWriter.Synchronized(error), isInteractive: false);
        var status = await App.RunAsync(arguments, terminal, Token);
        return new Ending(status, Encoding.UTF8.GetString(output.ToArray()), error.ToString());
    }

    private protected static async Task<Ending> SucceedAsync(params string[] arguments)
    {
        var ending = await RunAsync(arguments);
        Assert.True(ending.Status == 0, ending.Error);
        return ending;
    }

    /// <summary>Runs a command that must be refused as bad input, with the cause named and nothing printed.</summary>
    private protected static async Task AssertRefusedAsync(string cause, params string[] arguments)
    {
        var ending = await RunAsync(arguments);
        Assert.Contains(cause, ending.Error);
        Assert.Equal(BadInputStatus, ending.Status);
        Assert.Empty(ending.Output);
    }

    /// <summary>
    /// The arguments that fit a file whose columns are called time and event. The options are split at spaces.
    /// </summary>
    private protected string[] Fit(string data, string folder, string options) =>
        [
            "fit",
            data,
            "--time",
            "time",
            "--event",
            "event",
            "--out",
            Scratch[folder],
            .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries),
        ];

    /// <returns>The path of a simulated cohort.</returns>
    private protected async Task<string> SimulateAsync(int rows, int seed = 1, string design = "table1-b")
    {
        var ending = await SucceedAsync("simulate", "--design", design, "--rows", $"{rows}", "--seed", $"{seed}");
        return Scratch.Write($"cohort-{rows}-{seed}.csv", ending.Output);
    }

    private protected string Read(string folder, string file = "result.json") =>
        File.ReadAllText(Path.Combine(Scratch[folder], file));
}
