using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Frame.Shapes;
using Hicr.Engine.Numerics.Ordering;

namespace Hicr.Engine.Frame.Blocks;

/// <summary>A part of one person's follow-up over which their covariates, stratum and period stay the same.</summary>
/// <param name="IntervalRow">The interval that it lies in, among those of the cohort's paths.</param>
/// <param name="Period">The period that it lies in.</param>
/// <param name="Start">When it begins.</param>
/// <param name="Stop">When it ends.</param>
internal readonly record struct Piece(int IntervalRow, int Period, double Start, double Stop)
{
    /// <summary>
    /// A person's time up to their exit, less any gaps. Their first interval reaches back to the origin, as delayed
    /// entry needs: the time before the entry is divided out again.
    /// </summary>
    public static List<Piece> ToExit(Paths paths, int person, Periods periods)
    {
        List<Piece> pieces = [];
        foreach (var interval in paths.IntervalsOf(person))
        {
            var start = interval == paths.First[person] ? double.NegativeInfinity : paths.Start[interval];
            AddByPeriod(pieces, interval, start, paths.Stop[interval], periods);
        }

        return pieces;
    }

    /// <summary>A person's time up to their entry, with the covariates of their first interval.</summary>
    public static List<Piece> ToEntry(Paths paths, int person, Periods periods)
    {
        List<Piece> pieces = [];
        var interval = paths.First[person];
        AddByPeriod(pieces, interval, double.NegativeInfinity, paths.Start[interval], periods);
        return pieces;
    }

    private static void AddByPeriod(List<Piece> pieces, int interval, double start, double stop, Periods periods)
    {
        // A period includes its end, so a piece that starts there lies in the next.
        var period = Sorted.CountUpTo(periods.Cuts, start);
        for (; period < periods.IndexOf(stop); period++)
        {
            pieces.Add(new Piece(interval, period, start, periods.Cuts[period]));
            start = periods.Cuts[period];
        }

        pieces.Add(new Piece(interval, period, start, stop));
    }
}
