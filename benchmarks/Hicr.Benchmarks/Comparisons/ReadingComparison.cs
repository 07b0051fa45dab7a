using System.Globalization;
using Hicr.Files.Input;

namespace Hicr.Benchmarks.Comparisons;

/// <summary>
/// A million rows of 20 columns, from file to checked cohort. It runs in a process of its own, whose start and whole
/// memory count.
/// </summary>
internal static class ReadingComparison
{
    /// <summary>The argument that makes this program that process.</summary>
    public const string Child = "read-table";

    private const int Rows = 1_000_000;
    private const int Columns = 20;
    private const int Covariates = Columns - 2;
    private const double MiBOfNumbers = (double)sizeof(double) * Rows * Columns / (1 << 20);

    public static void Run(Bench bench)
    {
        // Measurements have a few digits, and computed columns as R saves them have fifteen.
        int[] precisions = [5, 15];
        foreach (var digits in precisions)
        {
            var path = bench.Scratch("reading.csv");
            WriteTable(path, digits);
            var run = bench.Run(Path.Combine(AppContext.BaseDirectory, "Hicr.Benchmarks"), Child, path);
            Bench.Report(
                $"reading a million rows of {Columns} columns, {digits} digits",
                $"{run.Seconds:0.0} s, {run.MiB:0} MiB: {run.MiB / MiBOfNumbers:0.0} times the numbers"
            );
        }
    }

    /// <summary>The child's work. Its exit status says whether every cell arrived.</summary>
    public static int Read(string path)
    {
        var cohort = DatasetReader.Read(path, new ReadOptions { Time = "time", Event = "event" }).Cohort;
        var isWhole = cohort.Rows == Rows && cohort.Z.Length == Covariates;
        return isWhole ? 0 : 1;
    }

    private static void WriteTable(string path, int digits)
    {
        var random = new Random(1);
        var format = $"G{digits}";
        using var writer = new StreamWriter(path);
        var covariateNames = Enumerable.Range(1, Covariates).Select(number => $"z{number}");
        writer.WriteLine($"time,event,{string.Join(',', covariateNames)}");
        for (var row = 0; row < Rows; row++)
        {
            var time = Uniform(0, 10);
            var outcome = random.Next(3);
            var covariates = Enumerable.Range(0, Covariates).Select(_ => Uniform(-5, 5));
            writer.WriteLine($"{time},{outcome},{string.Join(',', covariates)}");
        }

        string Uniform(double low, double high) =>
            (low + (high - low) * random.NextDouble()).ToString(format, CultureInfo.InvariantCulture);
    }
}
