using System.Diagnostics;
using System.Globalization;

namespace Hicr.Benchmarks.Comparisons;

/// <summary>A whole process: its output, its time by the clock and its peak memory.</summary>
internal sealed record Timed(string Output, double Seconds, double MiB);

/// <summary>What the comparisons share: the published program, the peers, a scratch folder and a way to report.</summary>
internal sealed class Bench : IDisposable
{
    private readonly DirectoryInfo scratch = Directory.CreateTempSubdirectory("hicr-bench-");

    /// <summary>The published hicr.</summary>
    public static string Program => Setting("HICR_PROGRAM");

    /// <summary>A peer or a public cohort, by its path in their folder.</summary>
    public static string Shared(string path) => Path.Combine(Setting("HICR_SHARED"), path);

    public static void Report(string work, string measured, string target, bool isMet) =>
        Console.WriteLine($"| {work} | {measured} | {target} | {(isMet ? "met" : "missed")} |");

    public static Timed Median(int runs, Func<Timed> run) =>
        Enumerable.Range(0, runs).Select(_ => run()).OrderBy(one => one.Seconds).ElementAt(runs / 2);

    /// <summary>The folder of the last fit.</summary>
    public string Output => Scratch("out");

    /// <summary>A fresh fit of a file whose columns are called time and event.</summary>
    public Timed Fit(string data, params string[] options) =>
        Run(Program, ["fit", data, "--time", "time", "--event", "event", "--out", Output, "--overwrite", .. options]);

    public Timed FitMedian(int runs, string data, params string[] options) => Median(runs, () => Fit(data, options));

    /// <summary>The path of a simulated cohort.</summary>
    public string Simulate(string design, int rows)
    {
        Run(
            "sh",
            "-c",
            "\"$0\" simulate --design \"$1\" --rows $2 > \"$3\"",
            Program,
            design,
            $"{rows}",
            Scratch("cohort.csv")
        );
        return Scratch("cohort.csv");
    }

    public string Scratch(string name) => Path.Combine(scratch.FullName, name);

    /// <summary>Runs a program to its end under GNU time, and fails if it does.</summary>
    public Timed Run(string program, params string[] arguments)
    {
        var clock = Stopwatch.StartNew();
        using var process = Process.Start(
            new ProcessStartInfo("/usr/bin/time", ["-f", "%M", "-o", Scratch("peak"), program, .. arguments])
            {
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            }
        )!;
        var error = process.StandardError.ReadToEndAsync();
        var output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0
            ? new Timed(
                output,
                clock.Elapsed.TotalSeconds,
                double.Parse(File.ReadAllText(Scratch("peak")), CultureInfo.InvariantCulture) / 1024
            )
            : throw new InvalidOperationException($"{program} failed: {error.Result}");
    }

    public void Dispose() => scratch.Delete(recursive: true);

    private static string Setting(string name) =>
        Environment.GetEnvironmentVariable(name)
        ?? throw new InvalidOperationException($"Set {name}, or use benchmarks/run.");
}
