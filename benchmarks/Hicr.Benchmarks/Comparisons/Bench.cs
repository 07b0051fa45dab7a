using System.Diagnostics;
using System.Globalization;
using System.Text.Json;

namespace Hicr.Benchmarks.Comparisons;

/// <summary>A run of a whole process: its output, its time by the clock and its peak memory.</summary>
internal sealed record Measurement(string Output, double Seconds, double MiB);

/// <summary>What the comparisons share: the published program, the peers, a scratch folder and reporting.</summary>
internal sealed class Bench : IDisposable
{
    private readonly DirectoryInfo scratch = Directory.CreateTempSubdirectory("hicr-bench-");

    /// <summary>The published hicr.</summary>
    public static string Program => Setting("HICR_PROGRAM");

    /// <summary>The published hicr of version 0.2.0.</summary>
    public static string Earlier => Setting("HICR_EARLIER");

    /// <summary>The folder of the last fit.</summary>
    public string Output => Scratch("out");

    /// <summary>A peer or a public cohort, by its path in their folder.</summary>
    public static string Shared(string path) => Path.Combine(Setting("HICR_SHARED"), path);

    /// <summary>Prints a row of a Markdown table.</summary>
    public static void Report(string work, string measured) => Console.WriteLine($"| {work} | {measured} |");

    /// <summary>The run of median time.</summary>
    public static Measurement Median(int runs, Func<Measurement> run) => MediansInTurn(runs, run)[0];

    /// <summary>The same for several programs. They take turns, so that a slow spell of the machine hits all.</summary>
    public static Measurement[] MediansInTurn(int runs, params Func<Measurement>[] programs)
    {
        var rounds = Enumerable.Range(0, runs).Select(_ => Array.ConvertAll(programs, run => run())).ToList();
        return [.. programs.Select((_, i) => rounds.OrderBy(round => round[i].Seconds).ElementAt(runs / 2)[i])];
    }

    /// <summary>Splits options at their spaces. Paths, which may hold spaces, must be passed apart.</summary>
    public static string[] Words(string options) => options.Split(' ');

    /// <summary>
    /// A fresh fit of a file whose columns are called time and event. Like the peers, it tries no terms.
    /// </summary>
    public Measurement Fit(string data, string options, params string[] moreArguments) =>
        FitWithShapes(data, "none", options, moreArguments);

    public Measurement FitWithShapes(string data, string shapes, string options, params string[] moreArguments)
    {
        var allOptions = Words($"--time time --event event --overwrite --shapes {shapes} {options}");
        return Run(Program, ["fit", data, "--out", Output, .. allOptions, .. moreArguments]);
    }

    public Measurement FitMedian(int runs, string data, string options) => Median(runs, () => Fit(data, options));

    /// <summary>The path of a simulated cohort.</summary>
    public string Simulate(string design, int rows)
    {
        // The shell writes the rows to the file, so that they do not pass through this process's memory.
        const string Script = "\"$0\" simulate --design \"$1\" --rows $2 > \"$3\"";
        var path = Scratch("cohort.csv");
        Run("sh", "-c", Script, Program, design, $"{rows}", path);
        return path;
    }

    /// <summary>The path of a file with a design for <see cref="Simulate"/>.</summary>
    public string WriteDesign(object design)
    {
        var path = Scratch("design.json");
        File.WriteAllText(path, JsonSerializer.Serialize(design));
        return path;
    }

    public string Scratch(string name) => Path.Combine(scratch.FullName, name);

    /// <summary>Runs a program to its end under GNU time, and fails if it does.</summary>
    public Measurement Run(string program, params string[] arguments)
    {
        var peakFile = Scratch("peak");
        var start = new ProcessStartInfo("/usr/bin/time", ["-f", "%M", "-o", peakFile, program, .. arguments])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };

        var clock = Stopwatch.StartNew();
        using var process = Process.Start(start)!;
        var error = process.StandardError.ReadToEndAsync();
        var output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        var seconds = clock.Elapsed.TotalSeconds;
        if (process.ExitCode != 0)
            throw new InvalidOperationException($"{program} failed: {error.Result}");

        var peakKiB = double.Parse(File.ReadAllText(peakFile), CultureInfo.InvariantCulture);
        return new Measurement(output, seconds, peakKiB / 1024);
    }

    public void Dispose() => scratch.Delete(recursive: true);

    private static string Setting(string name) =>
        Environment.GetEnvironmentVariable(name)
        ?? throw new InvalidOperationException($"Set {name}, or use benchmarks/run.");
}
