using System.Globalization;
using Hicr.Engine.Numerics.LinearAlgebra;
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
    /// <param name="column">The number's name.</param>
    /// <param name="values">Each row's, one imputation after another.</param>
    /// <param name="cohort">The people that they are of; null if each value is one person's.</param>
    public static Grouping Split(string column, double[] values, Cohort? cohort = null)
    {
        var frequencies = cohort?.Frequencies is null ? null : cohort.Stack(own => own.Frequencies!);
        int[] known = [.. Enumerable.Range(0, values.Length).Where(row => !double.IsNaN(values[row]))];
        var sorted = new Tally(
            Vectors.Pick(values, known),
            frequencies is null ? null : Vectors.Pick(frequencies, known)
        );
        var cuts = Cuts(sorted, copies: cohort?.Imputations.Count ?? 1);
        var groups = Array.ConvertAll(values, value => double.IsNaN(value) ? -1 : Sorted.CountBelow(cuts, value));
        return new Grouping(column, Labels(cuts, sorted), groups);
    }

    /// <summary>The highest value of each group but the last.</summary>
    private static double[] Cuts(Tally sorted, int copies)
    {
        var people = Math.Max(1, sorted.Total / copies);
        var lower = sorted.At(copies * Math.Floor((people - 1) / 4));
        var upper = sorted.At(copies * Math.Floor(3 * (people - 1) / 4));
        var maximum = sorted.Greatest;
        if (lower == maximum)
            return [sorted.At(sorted.CountBelow(maximum) - 1)];
        if (upper == lower || upper == maximum)
            return [lower];
        return [lower, upper];
    }

    private static string[] Labels(double[] cuts, Tally sorted)
    {
        var low = FormatCut(cuts[0], sorted);
        if (cuts.Length == 1)
            return [$"≤ {low}", $"> {low}"];

        var high = FormatCut(cuts[1], sorted);
        return [$"lower quartile (≤ {low})", $"middle half (> {low} to {high})", $"upper quartile (> {high})"];
    }

    /// <summary>A short number that parts the same people as the cut, so that the label is true as printed.</summary>
    private static string FormatCut(double cut, Tally sorted)
    {
        var next = sorted.At(sorted.CountUpTo(cut));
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
