using Hicr.Files.Input.Columns;

namespace Hicr.Files.Input.Doubts;

/// <summary>Warns of dates that stand among the durations, as when a spreadsheet subtracted an empty cell.</summary>
internal static class OddTimes
{
    // Dates are a few rows, far above the rest, which fill their own range rather than thin out into a long tail.
    private const double MostShare = 0.2;
    private const double LeastGapRatio = 2.5;
    private const double LeastShareInTopTwoThirds = 0.05;
    private const int FewestRows = 20;

    // Days as Excel, R, Stata and SAS count them; Excel's turned into years or months; calendar years; and dates such
    // as 20200131.
    private static readonly (double From, double To)[] DateRanges =
    [
        (10_000, 60_000),
        (90, 135),
        (1080, 1620),
        (1900, 2100),
        (1900_00_00, 2100_00_00),
    ];

    public static void Warn(Column column, double[] times, Notices notices)
    {
        if (times.Length < FewestRows)
            return;
        var last = times.Max();
        foreach (var (from, to) in DateRanges.Where(range => last >= range.From))
        {
            List<double> inRange = [.. times.Where(time => time >= from && time <= to)];
            if (inRange.Count == 0)
                continue;

            // In a cohort that is followed for decades, real times reach into the range too.
            var highestBelow = times.Where(time => time < from).DefaultIfEmpty().Max();
            var dates = AboveTheGap([highestBelow, .. inRange.Order()], out var highestReal);
            var nearTheEnd = times.Count(time => time > highestReal / 3 && time <= highestReal);
            var areFew = dates.Count > 0 && dates.Count <= MostShare * times.Length;
            var areTheTop = times.Count(time => time > to) < dates.Count;
            if (areFew && areTheTop && nearTheEnd >= LeastShareInTopTwoThirds * times.Length)
                MissingCodes.Name(column, times, dates, "a date in the place of a duration", notices);
        }
    }

    /// <summary>The times after the first wide gap, or none.</summary>
    private static List<double> AboveTheGap(List<double> rising, out double highestReal)
    {
        for (var i = 1; i < rising.Count; i++)
        {
            highestReal = rising[i - 1];
            if (rising[i] >= LeastGapRatio * highestReal)
                return rising[i..];
        }

        highestReal = rising[^1];
        return [];
    }
}
