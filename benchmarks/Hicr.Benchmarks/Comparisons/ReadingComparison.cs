using System.Globalization;
using Hicr.Files.Input;

namespace Hicr.Benchmarks.Comparisons;

/// <summary>A million rows of 20 columns, from file to checked cohort. It runs in a process of its own, whose start and whole memory count.</summary>
internal static class ReadingComparison
{
    public const string Child = "read-table";
    private const int Rows = 1_000_000,
        Columns = 20;

    public static void Run(Bench bench)
    {
        // Measurements have a few digits, and computed columns as R saves them have fifteen.
        foreach (var digits in (int[])[5, 15])
        {
            var path = bench.Scratch("reading.csv");
            Write(path, $"G{digits}");
            var run = bench.Run(Path.Combine(AppContext.BaseDirectory, "Hicr.Benchmarks"), Child, path);
            var times = run.MiB / (8.0 * Rows * Columns / (1 << 20));
            Bench.Report(
                $"reading a million rows of {Columns} columns, {digits} digits",
                $"{run.Seconds:0.0} s, {run.MiB:0} MiB: {times:0.0} times the numbers",
                "under 3 s and 3 times",
                run.Seconds < 3 && times < 3
            );
        }
    }

    /// <summary>The child's work. Its exit status says whether every cell arrived.</summary>
    public static int Read(string path) =>
        DatasetReader.Read(path, new ReadOptions { Time = "time", Event = "event" }).Cohort
            is { Rows: Rows, Z.Length: Columns - 2 }
            ? 0
            : 1;

    private static void Write(string path, string format)
    {
        var random = new Random(1);
        using var writer = new StreamWriter(path);
        writer.WriteLine("time,event," + string.Join(',', Enumerable.Range(1, Columns - 2).Select(j => $"z{j}")));
        for (var row = 0; row < Rows; row++)
            writer.WriteLine(
                $"{Number(0)},{random.Next(3)},{string.Join(',', Enumerable.Range(0, Columns - 2).Select(_ => Number(-5)))}"
            );

        string Number(double from) => (from + 10 * random.NextDouble()).ToString(format, CultureInfo.InvariantCulture);
    }
}
