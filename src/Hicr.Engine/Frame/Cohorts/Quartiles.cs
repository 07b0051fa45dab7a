using System.Globalization;
using Hicr.Engine.Numerics.Ordering;

namespace Hicr.Engine.Frame.Cohorts;

/// <summary>
/// Splits a number into its lower quartile, middle half and upper quartile, as R's cut does at R's quantiles.
/// </summary>
internal static class Quartiles
{
    private const int FewestDigits = 3;
    private const int MostDigits = 15;

    /// <summary>
    /// NaN is missing, and there must be two different values. Where ties would leave a group empty, there are two.
    /// </summary>
    public static Grouping Split(string column, double[] values)
    {
        double[] sorted = [.. values.Where(value => !double.IsNaN(value))];
        Array.Sort(sorted);
        var cuts = Cuts(sorted);
        var groups = Array.ConvertAll(values, value => double.IsNaN(value) ? -1 : Sorted.CountBelow(cuts, value));
        return new Grouping(column, Labels(cuts, sorted), groups);
    }

    /// <summary>The highest value of each group but the last.</summary>
    private static double[] Cuts(double[] sorted)
    {
        var lower = sorted[(sorted.Length - 1) / 4];
        var upper = sorted[3L * (sorted.Length - 1) / 4];
        var maximum = sorted[^1];
        if (lower == maximum)
            return [sorted.Last(value => value < maximum)];
        if (upper == lower || upper == maximum)
            return [lower];
        return [lower, upper];
    }

    private static string[] Labels(double[] cuts, double[] sorted)
    {
        var low = FormatCut(cuts[0], sorted);
        if (cuts.Length == 1)
            return [$"≤ {low}", $"> {low}"];

        var high = FormatCut(cuts[1], sorted);
        return [$"lower quartile (≤ {low})", $"middle half (> {low} to {high})", $"upper quartile (> {high})"];
    }

    /// <summary>A short number that parts the same people as the cut, so that the label is true as printed.</summary>
    private static string FormatCut(double cut, double[] sorted)
    {
        var next = sorted[Sorted.CountUpTo(sorted, cut)];
        double[] candidates = [cut, cut / 2 + next / 2];
        for (var digits = FewestDigits; digits <= MostDigits; digits++)
        {
            foreach (var candidate in candidates)
            {
                var text = candidate.ToString($"G{digits}", CultureInfo.InvariantCulture);
                var rounded = double.Parse(text, CultureInfo.InvariantCulture);
                if (rounded >= cut && rounded < next)
                    return rounded.ToString(CultureInfo.InvariantCulture);
            }
        }

        return cut.ToString(CultureInfo.InvariantCulture);
    }
}
