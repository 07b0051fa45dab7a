using Hicr.Engine;
using Hicr.Files.Input.Columns;
using Hicr.Files.Input.Meaning;

namespace Hicr.Files.Input.Doubts;

/// <summary>
/// The rows on which columns are searched for leaks, with their follow-up. A large table gives a sample.
/// </summary>
/// <param name="Rows">Rows of the table that have a time and an outcome, in random order.</param>
/// <param name="Durations">Each one's time under observation.</param>
/// <param name="Entries">Each one's entry, or null without delayed entry.</param>
/// <param name="Kinds">0 for censored, and otherwise a number for the outcome.</param>
internal sealed record FollowUpSample(int[] Rows, double[] Durations, double[]? Entries, int[] Kinds)
{
    private const int MostRows = 20_000;

    public static FollowUpSample Draw(int[] rows, Column time, Column? entry, Outcomes outcomes)
    {
        var random = RandomStreams.Create(0, "leaks");
        int[] shuffled = [.. rows];
        var count = Math.Min(MostRows, rows.Length);
        for (var i = 0; i < count; i++)
        {
            var other = random.Next(i, shuffled.Length);
            (shuffled[i], shuffled[other]) = (shuffled[other], shuffled[i]);
        }

        var sample = shuffled[..count];
        var durations = Array.ConvertAll(sample, row => time[row] - (entry?[row] ?? 0));
        return new FollowUpSample(sample, durations, entry?.Pick(sample), Array.ConvertAll(sample, outcomes.KindOf));
    }

    /// <summary>
    /// A column's values in these rows: its numbers or the places of its texts, and NaN where missing.
    /// </summary>
    public double[] Values(Column column) =>
        Array.ConvertAll(Rows, row => column.IsMissing(row) ? double.NaN : column[row]);
}
