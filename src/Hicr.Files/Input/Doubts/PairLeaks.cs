using Hicr.Files.Input.Columns;

namespace Hicr.Files.Input.Doubts;

/// <summary>
/// Finds a column that gives the time away together with another, as an age at exit does with the age.
/// </summary>
internal sealed class PairLeaks(TimeSample sample)
{
    // Rounding costs a difference twice the share of variance that it costs one column.
    private const double LeastExplainedByDifference = 0.8;

    // A regression on every pair of more columns would take seconds.
    private const int MostColumnsForSums = 100;

    // How far from 0 a correlation must be, if it is not close to 1.
    private const double LeastStandardErrors = 4.5;

    // Times are in years, months, weeks or days.
    private static readonly double[] UnitsInAYear = [1, 12, 52.18, 365.25];

    /// <param name="values">A column's values in the sample.</param>
    /// <param name="others">The other columns of numbers, with theirs.</param>
    public Leak? Find(double[] values, List<(Column Column, double[] Values)> others)
    {
        if (sample.Entries is not null && IsLaterBy(values, sample.Entries))
            return new Leak("gives the time away, as its difference from the entry");
        if (others.Find(other => IsLaterBy(values, other.Values)).Column is { } earlier)
            return new Leak($"gives the time away, as its difference from {earlier.QuotedName}");
        if (others.Count >= MostColumnsForSums)
            return null;
        var partner = others.Find(other => LeadsAPair(values, other.Values)).Column;
        return partner is null ? null : new Leak($"gives the time away, together with {partner.QuotedName}");
    }

    /// <summary>Whether the first column is the second plus the time, in any unit.</summary>
    private bool IsLaterBy(double[] later, double[] earlier)
    {
        // No time is negative. This also ends the search at once for nearly every pair of columns.
        var misses = 0;
        foreach (var i in sample.All)
        {
            if (later[i] < earlier[i])
                misses++;
            if (misses > sample.All.Length / 20)
                return false;
        }

        var difference = new double[later.Length];
        foreach (var i in sample.All)
            difference[i] = later[i] - earlier[i];
        var rises = sample.Correlate(difference, sample.Events) > 0;

        // The other column must add to what the first shows by itself, or any small column would do.
        var explained = sample.Explained(difference);
        var addsMuch = !(1 - explained > (1 - sample.Explained(later)) / 2);
        return rises && ((addsMuch && explained >= LeastExplainedByDifference) || CountsBirthdays(difference));
    }

    /// <summary>
    /// In a short follow-up, a difference of whole years explains little of the time, but is never a year off it.
    /// </summary>
    private bool CountsBirthdays(double[] difference)
    {
        int[] known = [.. sample.All.Where(i => !double.IsNaN(difference[i]))];
        var isFarFromChance = sample.Correlate(difference, sample.All) * Math.Sqrt(known.Length) > LeastStandardErrors;
        return isFarFromChance
            && UnitsInAYear.Any(units => known.All(i => Math.Abs(difference[i] - sample.Durations[i] / units) < 1.01));
    }

    /// <summary>
    /// Whether a weighted sum of two columns is the time, as with an age at exit in months beside an age in years,
    /// and the first of them is the one that rises with it.
    /// </summary>
    private bool LeadsAPair(double[] first, double[] second)
    {
        return Fits(sample.Events) && Fits(sample.All);

        bool Fits(int[] places)
        {
            int[] known = Array.FindAll(places, i => !double.IsNaN(first[i] + second[i]));
            var own = TimeSample.Between(first, sample.Durations, known);
            var other = TimeSample.Between(second, sample.Durations, known);
            var mutual = TimeSample.Between(first, second, known);

            // The standardised coefficients of the regression, and its R².
            var ownSlope = (own - other * mutual) / (1 - mutual * mutual);
            var otherSlope = (other - own * mutual) / (1 - mutual * mutual);
            var explained = ownSlope * own + otherSlope * other;

            // Where both rise with it, as an age at exit and a year of birth do, the age has the smaller numbers.
            var leads = ownSlope > 0 && (otherSlope < 0 || first[known[0]] < second[known[0]]);
            return leads && Math.Abs(mutual) < 0.99999 && explained >= TimeSample.LeastExplained;
        }
    }
}
