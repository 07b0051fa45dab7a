using System.Globalization;

namespace Hicr.Engine.Frame.Cohorts;

/// <summary>Splits a number into its lower quartile, middle half and upper quartile, as R's cut does at R's quantiles.</summary>
internal static class Quartiles
{
    /// <summary>NaN is missing, and there must be two different values. Where ties would leave a group empty there are two groups.</summary>
    public static Grouping Split(string column, double[] values)
    {
        double[] sorted = [.. values.Where(value => !double.IsNaN(value))];
        Array.Sort(sorted);
        double[] cuts =
        [
            .. new[] { sorted[(sorted.Length - 1) / 4], sorted[(int)(3L * (sorted.Length - 1) / 4)] }
                .Distinct()
                .Where(cut => cut < sorted[^1]),
        ];
        if (cuts.Length == 0)
            cuts = [sorted.Last(value => value < sorted[^1])];
        var texts = Array.ConvertAll(cuts, cut => Shortest(cut, sorted.First(value => value > cut)));
        string[] labels = texts is [var low, var high]
            ? [$"lower quartile (≤ {low})", $"middle half (> {low} to {high})", $"upper quartile (> {high})"]
            : [$"≤ {texts[0]}", $"> {texts[0]}"];
        return new Grouping(column, labels, Array.ConvertAll(values, value => double.IsNaN(value) ? -1
                : value <= cuts[0] ? 0
                : value <= cuts[^1] ? 1
                : cuts.Length));
    }

    // A short number that parts the same people as the cut does, so that the label is true as printed.
    private static string Shortest(double cut, double next)
    {
        for (var digits = 3; digits < 16; digits++)
        {
            foreach (var near in (ReadOnlySpan<double>)[cut, cut / 2 + next / 2])
            {
                var rounded = double.Parse(
                    near.ToString($"G{digits}", CultureInfo.InvariantCulture),
                    CultureInfo.InvariantCulture
                );
                if (rounded >= cut && rounded < next)
                    return rounded.ToString(CultureInfo.InvariantCulture);
            }
        }

        return cut.ToString(CultureInfo.InvariantCulture);
    }
}
