using Hicr.Files.Input.Columns;

namespace Hicr.Files.Input.Doubts;

/// <summary>
/// Finds a column whose values give the time away by themselves.
/// </summary>
internal sealed class TimeLeaks(TimeSample sample)
{
    // A column is a function of the time, such as its logarithm or a band of it, if hardly any pair of rows disagrees.
    private const double MostDiscordantShare = 0.002;

    /// <summary>Finds a factor whose levels are bands of the time.</summary>
    public Leak? FindInLevels(double[] levels)
    {
        var known = sample.All.Where(i => !double.IsNaN(levels[i]));
        var meanTimes = known
            .GroupBy(i => levels[i])
            .ToDictionary(level => level.Key, level => level.Average(i => sample.Durations[i]));
        var ordered = Array.ConvertAll(levels, level => meanTimes.GetValueOrDefault(level, double.NaN));
        var hasFewLevels = meanTimes.Count <= sample.All.Length / TimeSample.FewestEvents;
        return hasFewLevels && IsFunctionOfTime(ordered) ? new Leak("gives the time away, in bands") : null;
    }

    /// <summary>Finds it in a column of numbers.</summary>
    public Leak? FindInNumbers(Column column, double[] values)
    {
        if (IsYearOfExit(values))
            return new Leak("gives the time away, as a year of exit does");

        if (!(sample.Explained(values) >= TimeSample.LeastExplained) && !IsFunctionOfTime(values))
            return IsOftenTheTime(values)
                ? new Leak("equals the time in many rows, as another outcome's time would")
                : null;

        // Where age is the time scale, the age at entry is nearly the age at exit.
        var mayBeEntry =
            sample.Entries is null
            && sample.All.All(i => !(values[i] >= sample.Durations[i]))
            && HasTheTimesUnit(values);
        var remedy = new Remedy("--entry", column.Name);
        return mayBeEntry
            ? new Leak("gives the time away", Advice: $"If it is when people came under observation, add {remedy}.")
            : new Leak("gives the time away");
    }

    private bool HasTheTimesUnit(double[] values) =>
        sample.All.Where(i => !double.IsNaN(values[i])).Average(i => values[i] / sample.Durations[i]) > 0.5;

    /// <summary>
    /// A calendar year that rises with the time, and in which most of the censored reach the study's end.
    /// </summary>
    private bool IsYearOfExit(double[] values)
    {
        double[] years = [.. sample.All.Select(i => values[i]).Where(double.IsFinite)];
        if (years.Length == 0 || years.Min() < 1900 || years.Max() > 2100)
            return false;
        var last = years.Max();
        var censored = sample.All[sample.Events.Length..];
        var endsStudy = censored.Length >= TimeSample.FewestEvents && 2 * censored.Count(IsLast) > censored.Length;
        return endsStudy
            && 4 * sample.Events.Count(IsLast) < sample.Events.Length
            && sample.Correlate(values, sample.Events) > 0.3;

        bool IsLast(int i) => values[i] > last - 1;
    }

    private bool IsFunctionOfTime(double[] values)
    {
        int[] known = [.. sample.All.Where(i => !double.IsNaN(values[i]))];
        var apartFromCommonest =
            sample.Events.Length
            - sample.Events.CountBy(i => values[i]).Select(count => count.Value).DefaultIfEmpty().Max();
        if (apartFromCommonest < TimeSample.FewestEvents)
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
        double[] shared = [.. sample.All.Where(i => values[i] == sample.Durations[i]).Select(i => values[i])];
        return 4 * shared.Length >= sample.All.Length && shared.Distinct().Count() >= TimeSample.FewestEvents;
    }
}
