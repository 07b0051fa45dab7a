using Hicr.Engine.Numerics.LinearAlgebra;

namespace Hicr.Engine.Frame.Cohorts;

/// <summary>The time over which a stratum has been followed: from its first entry to its last exit.</summary>
internal sealed record StratumSpan(double Start, double End)
{
    // A stratum is late if it starts after this share of the whole cohort's span.
    private const double LateShare = 0.1;

    /// <summary>
    /// When the stratum's hazards begin to count, in a cohort that is followed from an origin to a last time. For a
    /// late one that is its own start, since nothing shows what happened to its people before.
    /// </summary>
    public double Origin(double origin, double lastTime) =>
        Start - origin > LateShare * (lastTime - origin) ? Start : origin;

    /// <summary>The span of each stratum, or null for one that has nobody.</summary>
    public static StratumSpan?[] Find(Cohort cohort)
    {
        var rows = cohort.Intervals;
        var starts = Vectors.Filled(cohort.StratumCount, double.PositiveInfinity);
        var ends = Vectors.Filled(cohort.StratumCount, double.NegativeInfinity);
        for (var row = 0; row < rows.Rows; row++)
        {
            var stratum = rows.StratumOf(row);
            starts[stratum] = Math.Min(starts[stratum], rows.Entry?[row] ?? 0);
            ends[stratum] = Math.Max(ends[stratum], rows.Time[row]);
        }

        return [.. starts.Zip(ends, (start, end) => start <= end ? new StratumSpan(start, end) : null)];
    }
}
