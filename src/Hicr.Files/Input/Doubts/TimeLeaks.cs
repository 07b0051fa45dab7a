using Hicr.Files.Input.Columns;
using MathNet.Numerics.Statistics;

namespace Hicr.Files.Input.Doubts;

/// <summary>
/// Finds a column, or a difference of two, whose values give the time away. It must do so among the people with an
/// event too: a date of entry fixes when the others are censored, and is an honest covariate.
/// </summary>
internal sealed class TimeLeaks
{
    // The share of the times' variance that a leak explains (R²). Rounding costs a difference twice what it costs one
    // column. An honest covariate reaches these only with a hazard ratio beyond 30 for one standard deviation.
    private const double LeastExplainedByOne = 0.9;
    private const double LeastExplainedByDifference = 0.8;

    // A column is a function of the time, such as its logarithm or a band of it, if hardly any pair of rows disagrees.
    private const double MostDiscordantShare = 0.002;

    private const int FewestEvents = 15;
    private const int MostOfEachKind = 300;

    // A regression on every pair of more columns would take seconds.
    private const int MostColumnsForSums = 100;

    // How far from 0 a correlation must be, if it is not close to 1.
    private const double LeastStandardErrors = 4.5;

    // Times are in years, months, weeks or days.
    private static readonly double[] UnitsInAYear = [1, 12, 52.18, 365.25];

    private readonly FollowUpSample sample;

    // Places in the sample: some events, and those with as many of the censored.
    private readonly int[] events;
    private readonly int[] both;

    public TimeLeaks(FollowUpSample sample)
    {
        this.sample = sample;
        var places = Enumerable.Range(0, sample.Rows.Length);
        events = [.. places.Where(i => sample.Kinds[i] > 0).Take(MostOfEachKind)];
        both = [.. events, .. places.Where(i => sample.Kinds[i] == 0).Take(MostOfEachKind)];
    }

    /// <param name="columns">The columns of numbers, with their values in the sample.</param>
    public Dictionary<Column, Leak> Find(List<(Column Column, double[] Values)> columns)
    {
        Dictionary<Column, Leak> leaks = [];
        foreach (var (column, values) in columns)
        {
            if (FindAlone(column, values) is { } leak)
                leaks[column] = leak;
        }

        var triesSums = columns.Count <= MostColumnsForSums;
        foreach (var (column, values) in columns)
        {
            var others = columns.Where(other => other.Column != column && !leaks.ContainsKey(other.Column));
            if (leaks.ContainsKey(column))
                continue;
            if (others.FirstOrDefault(other => IsLaterBy(values, other.Values)).Column is { } earlier)
                leaks[column] = new Leak($"gives the time away, as its difference from {earlier.QuotedName}");
            else if (
                triesSums && others.FirstOrDefault(other => LeadsAPair(values, other.Values)).Column is { } partner
            )
                leaks[column] = new Leak($"gives the time away, together with {partner.QuotedName}");
        }

        return leaks;
    }

    /// <summary>Finds a factor whose levels are bands of the time.</summary>
    public Leak? FindInLevels(double[] levels)
    {
        var known = both.Where(i => !double.IsNaN(levels[i]));
        var meanTimes = known
            .GroupBy(i => levels[i])
            .ToDictionary(level => level.Key, level => level.Average(i => sample.Durations[i]));
        var ordered = Array.ConvertAll(levels, level => meanTimes.GetValueOrDefault(level, double.NaN));
        var hasFewLevels = meanTimes.Count <= both.Length / FewestEvents;
        return hasFewLevels && IsFunctionOfTime(ordered) ? new Leak("gives the time away, in bands") : null;
    }

    private static double Correlate(double[] first, double[] second, int[] places) =>
        places.Length < FewestEvents
            ? double.NaN
            : Correlation.Pearson(Array.ConvertAll(places, i => first[i]), Array.ConvertAll(places, i => second[i]));

    private Leak? FindAlone(Column column, double[] values)
    {
        if (sample.Entries is not null && IsLaterBy(values, sample.Entries))
            return new Leak("gives the time away, as its difference from the entry");
        if (IsYearOfExit(values))
            return new Leak("gives the time away, as a year of exit does");

        if (!(Explained(values) >= LeastExplainedByOne) && !IsFunctionOfTime(values))
            return IsOftenTheTime(values)
                ? new Leak("equals the time in many rows, as another outcome's time would")
                : null;

        // Where age is the time scale, the age at entry is nearly the age at exit.
        var mayBeEntry =
            sample.Entries is null && both.All(i => !(values[i] >= sample.Durations[i])) && HasTheTimesUnit(values);
        var remedy = new Remedy("--entry", column.Name);
        return mayBeEntry
            ? new Leak("gives the time away", Advice: $"If it is when people came under observation, add {remedy}.")
            : new Leak("gives the time away");
    }

    private bool HasTheTimesUnit(double[] values) =>
        both.Where(i => !double.IsNaN(values[i])).Average(i => values[i] / sample.Durations[i]) > 0.5;

    /// <summary>Whether the first column is the second plus the time, in any unit.</summary>
    private bool IsLaterBy(double[] later, double[] earlier)
    {
        // No time is negative. This also ends the search at once for nearly every pair of columns.
        var misses = 0;
        foreach (var i in both)
        {
            if (later[i] < earlier[i])
                misses++;
            if (misses > both.Length / 20)
                return false;
        }

        var difference = new double[later.Length];
        foreach (var i in both)
            difference[i] = later[i] - earlier[i];
        var rises = Correlate(difference, events) > 0;

        // The other column must add to what the first shows by itself, or any small column would do.
        var explained = Explained(difference);
        var addsMuch = !(1 - explained > (1 - Explained(later)) / 2);
        return rises && ((addsMuch && explained >= LeastExplainedByDifference) || CountsBirthdays(difference));
    }

    /// <summary>
    /// In a short follow-up, a difference of whole years explains little of the time, but is never a year off it.
    /// </summary>
    private bool CountsBirthdays(double[] difference)
    {
        int[] known = [.. both.Where(i => !double.IsNaN(difference[i]))];
        var isFarFromChance = Correlate(difference, both) * Math.Sqrt(known.Length) > LeastStandardErrors;
        return isFarFromChance
            && UnitsInAYear.Any(units => known.All(i => Math.Abs(difference[i] - sample.Durations[i] / units) < 1.01));
    }

    /// <summary>
    /// Whether a weighted sum of two columns is the time, as with an age at exit in months beside an age in years,
    /// and the first of them is the one that rises with it.
    /// </summary>
    private bool LeadsAPair(double[] first, double[] second)
    {
        return Fits(events) && Fits(both);

        bool Fits(int[] places)
        {
            int[] known = Array.FindAll(places, i => !double.IsNaN(first[i] + second[i]));
            var own = Correlate(first, sample.Durations, known);
            var other = Correlate(second, sample.Durations, known);
            var mutual = Correlate(first, second, known);

            // The standardised coefficients of the regression, and its R².
            var ownSlope = (own - other * mutual) / (1 - mutual * mutual);
            var otherSlope = (other - own * mutual) / (1 - mutual * mutual);
            var explained = ownSlope * own + otherSlope * other;

            // Where both rise with it, as an age at exit and a year of birth do, the age has the smaller numbers.
            var leads = ownSlope > 0 && (otherSlope < 0 || first[known[0]] < second[known[0]]);
            return leads && Math.Abs(mutual) < 0.99999 && explained >= LeastExplainedByOne;
        }
    }

    /// <summary>
    /// A calendar year that rises with the time, and in which most of the censored reach the study's end.
    /// </summary>
    private bool IsYearOfExit(double[] values)
    {
        double[] years = [.. both.Select(i => values[i]).Where(double.IsFinite)];
        if (years.Length == 0 || years.Min() < 1900 || years.Max() > 2100)
            return false;
        var last = years.Max();
        var censored = both[events.Length..];
        var endsStudy = censored.Length >= FewestEvents && 2 * censored.Count(IsLast) > censored.Length;
        return endsStudy && 4 * events.Count(IsLast) < events.Length && Correlate(values, events) > 0.3;

        bool IsLast(int i) => values[i] > last - 1;
    }

    private bool IsFunctionOfTime(double[] values)
    {
        int[] known = [.. both.Where(i => !double.IsNaN(values[i]))];
        var apartFromCommonest =
            events.Length - events.CountBy(i => values[i]).Select(count => count.Value).DefaultIfEmpty().Max();
        if (apartFromCommonest < FewestEvents)
            return false;

        double concordant = 0;
        double discordant = 0;
        foreach (var a in known)
        {
            foreach (var b in known)
            {
                var agreement = (values[a] - values[b]) * (sample.Durations[a] - sample.Durations[b]);
                concordant += agreement > 0 ? 1 : 0;
                discordant += agreement < 0 ? 1 : 0;
            }

            // Nearly every column fails within the first few rows.
            if (Math.Min(concordant, discordant) >= MostDiscordantShare * known.Length * known.Length)
                return false;
        }

        return Math.Min(concordant, discordant) < MostDiscordantShare * (concordant + discordant);
    }

    /// <summary>
    /// The times of two outcomes are the same for all who had neither. Few values could agree by chance.
    /// </summary>
    private bool IsOftenTheTime(double[] values)
    {
        double[] shared = [.. both.Where(i => values[i] == sample.Durations[i]).Select(i => values[i])];
        return 4 * shared.Length >= both.Length && shared.Distinct().Count() >= FewestEvents;
    }

    /// <summary>R² among the events or among all, whichever is less.</summary>
    private double Explained(double[] values) =>
        Math.Min(Math.Pow(Correlate(values, events), 2), Math.Pow(Correlate(values, both), 2));

    /// <summary>
    /// Pearson's correlation with the time, over the places that have a value. NaN if those are too few.
    /// </summary>
    private double Correlate(double[] values, int[] places) =>
        Correlate(values, sample.Durations, Array.FindAll(places, i => !double.IsNaN(values[i])));
}
