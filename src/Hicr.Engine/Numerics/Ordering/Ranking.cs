namespace Hicr.Engine.Numerics.Ordering;

/// <summary>Keys for sorting scores of which the lowest is the best.</summary>
internal static class Ranking
{
    /// <summary>
    /// .NET sorts NaN before every number, so a failed fit would pass for the best. This puts it last.
    /// </summary>
    public static double NaNLast(double score) => double.IsNaN(score) ? double.PositiveInfinity : score;
}
