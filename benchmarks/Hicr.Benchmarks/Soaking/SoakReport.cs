namespace Hicr.Benchmarks.Soaking;

/// <summary>How the pool came through each kind of fault. Two faults that overlap share their round's times.</summary>
internal sealed class SoakReport
{
    private readonly List<Recovery> recoveries = [];

    /// <param name="round">Its faults.</param>
    /// <param name="stall">The longest time in which no result was stored.</param>
    /// <param name="untilWhole">From its first fault until every member was ready again.</param>
    public void Add(Fault[] round, TimeSpan stall, TimeSpan untilWhole) =>
        recoveries.AddRange(round.Select(fault => new Recovery(fault.Kind, round.Length > 1, stall, untilWhole)));

    /// <summary>Prints a Markdown table.</summary>
    public void Print()
    {
        Console.WriteLine(
            "| fault | count | overlapping | s until work flowed again: median, longest | s until the pool was whole |"
        );
        Console.WriteLine("|---|---|---|---|---|");
        foreach (var kind in FaultKind.All)
            PrintRow($"{kind}", recoveries.FindAll(recovery => recovery.Kind == kind));
        PrintRow("all", recoveries);
    }

    private static void PrintRow(string name, List<Recovery> rows)
    {
        if (rows.Count == 0)
            return;
        var overlapping = rows.Count(row => row.IsOverlapping);
        var stalls = MedianAndLongest(rows.Select(row => row.Stall));
        var repairs = MedianAndLongest(rows.Select(row => row.UntilWhole));
        Console.WriteLine($"| {name} | {rows.Count} | {overlapping} | {stalls} | {repairs} |");
    }

    private static string MedianAndLongest(IEnumerable<TimeSpan> times)
    {
        var seconds = times.Select(time => time.TotalSeconds).Order().ToList();
        var median = (seconds[(seconds.Count - 1) / 2] + seconds[seconds.Count / 2]) / 2;
        return $"{median:0.0}, {seconds[^1]:0.0}";
    }

    private sealed record Recovery(FaultKind Kind, bool IsOverlapping, TimeSpan Stall, TimeSpan UntilWhole);
}
