using Hicr.Engine.Numerics.Ordering;
using Hicr.Files.Input.Columns;
using Hicr.Files.Input.Meaning;

namespace Hicr.Files.Input.Doubts;

/// <summary>Finds a column whose values give the outcome away.</summary>
internal static class OutcomeLeaks
{
    // A column with more values is read as "its least value or not", as with a day of relapse that is 0 for none.
    private const int MostLevels = 50;
    private const int LeastRowsPerLevel = 10;

    // A leak leaves at most this share of the errors made without it. A hazard ratio of 50 leaves twice as many.
    private const double MostErrorsLeft = 0.05;
    private const int FewestToJudge = 10;

    // In standard errors: how far a level's censorings must be from the number that the others' would give it.
    private const double CensoringExcess = 4;

    /// <param name="column">The column.</param>
    /// <param name="values">Its values in the sample.</param>
    /// <param name="sample">The follow-up.</param>
    /// <param name="outcomes">The outcome's column and values.</param>
    public static Leak? Find(Column column, double[] values, FollowUpSample sample, Outcomes outcomes)
    {
        var table = CrossTable(values, sample.Kinds, outcomes.Kinds);
        var isWhole = table is not null;
        if (table is null)
        {
            var least = values.Where(double.IsFinite).Min();
            values = Array.ConvertAll(values, value => double.IsNaN(value) ? value : Math.Sign(value - least));
            table = CrossTable(values, sample.Kinds, outcomes.Kinds);
        }

        if (table is not { Count: > 1 })
            return null;

        List<int[]> levels = [.. table.Values];
        if (Enumerable.Range(0, outcomes.Kinds).Any(kind => Tells(levels, kind)) || TellsAGroup(levels))
        {
            var isFunctionOfOutcome = Enumerable
                .Range(0, outcomes.Kinds)
                .All(kind => levels.Count(level => level[kind] > 0) <= 1);
            var isExact = isWhole && isFunctionOfOutcome;
            return new Leak(
                $"{(isExact ? "repeats" : "nearly repeats")} the outcome in {outcomes.Column.QuotedName}",
                isExact
            );
        }

        return isWhole && table.Count == 2 ? FindOtherOutcome(column, table, values, sample, outcomes) : null;
    }

    /// <summary>
    /// For each value, its rows of each kind of outcome. Null if there are too many values to judge by.
    /// </summary>
    private static Dictionary<double, int[]>? CrossTable(double[] values, int[] kinds, int kindCount)
    {
        var most = Math.Clamp(values.Length / LeastRowsPerLevel, 2, MostLevels);
        Dictionary<double, int[]> table = [];
        for (var i = 0; i < values.Length; i++)
        {
            if (double.IsNaN(values[i]))
                continue;
            if (!table.TryGetValue(values[i], out var counts))
            {
                if (table.Count == most)
                    return null;
                counts = new int[kindCount];
                table[values[i]] = counts;
            }

            counts[kinds[i]]++;
        }

        return table;
    }

    /// <summary>Whether the levels tell who has an outcome of this kind.</summary>
    private static bool Tells(List<int[]> levels, int kind) => Separates(levels, level => level[kind]);

    /// <summary>
    /// Whether two levels part the outcomes into two groups, as a flag for death does with several causes.
    /// </summary>
    private static bool TellsAGroup(List<int[]> levels)
    {
        if (levels is not [var first, var second])
            return false;
        int[] group = [.. Enumerable.Range(0, first.Length).Where(kind => first[kind] > second[kind])];
        return Separates(levels, level => group.Sum(kind => level[kind]));
    }

    /// <summary>
    /// Compares the errors of guessing by each level's majority with those of guessing by everybody's.
    /// </summary>
    private static bool Separates(List<int[]> levels, Func<int[], int> hits)
    {
        var errors = levels.Sum(level => Math.Min(hits(level), level.Sum() - hits(level)));
        var allHits = levels.Sum(hits);
        var errorsWithout = Math.Min(allHits, levels.Sum(level => level.Sum()) - allHits);
        return errorsWithout >= Math.Max(FewestToJudge, 2 * levels.Count) && errors <= MostErrorsLeft * errorsWithout;
    }

    /// <summary>
    /// A flag for another cause marks people who all count as censored, and one for a single cause marks people of
    /// whom none does. So would a perfect protection or a certain death, but those leave the rate of censoring alone.
    /// </summary>
    private static Leak? FindOtherOutcome(
        Column column,
        Dictionary<double, int[]> table,
        double[] values,
        FollowUpSample sample,
        Outcomes outcomes
    )
    {
        foreach (var (value, ofLevel) in table)
        {
            var rows = ofLevel.Sum();
            var censored = ofLevel[0];
            if (rows < FewestToJudge || (censored != 0 && censored != rows))
                continue;

            if (censored == 0 && MarksEarlyEvents(values, value, sample))
                return new Leak($"marks the earliest events in {outcomes.Column.QuotedName}");

            var expected = ExpectedCensorings(values, value, sample);
            if (Math.Abs(censored - expected) < CensoringExcess * Math.Sqrt(Math.Max(expected, 1)))
                continue;
            if (censored == 0)
                return new Leak($"has a value that only people with an event in {outcomes.Column.QuotedName} have");

            var evidence = $"marks people who leave early without an event in {outcomes.Column.QuotedName}";
            if (!outcomes.AreIndicators)
                return new Leak($"{evidence}, as another outcome would");
            var remedy = new Remedy("--event", [.. outcomes.ColumnNames, column.Name]);
            return new Leak(
                $"{evidence}, as another outcome would",
                Advice: $"If it is one, say {remedy}.",
                Remedy: remedy
            );
        }

        return null;
    }

    /// <summary>Whether a level has all the events up to some time, as a flag for death within 30 days does.</summary>
    private static bool MarksEarlyEvents(double[] values, double level, FollowUpSample sample)
    {
        int[] events =
        [
            .. Enumerable.Range(0, values.Length).Where(i => sample.Kinds[i] > 0 && !double.IsNaN(values[i])),
        ];
        var last = events.Where(i => values[i] == level).Max(i => sample.Durations[i]);
        var kinds = events.Where(i => values[i] == level).Select(i => sample.Kinds[i]).ToHashSet();
        return !events.Any(i => values[i] != level && kinds.Contains(sample.Kinds[i]) && sample.Durations[i] < last);
    }

    /// <summary>Σ over a level's people of the others' cumulative hazard of censoring, by Nelson and Aalen.</summary>
    private static double ExpectedCensorings(double[] values, double level, FollowUpSample sample)
    {
        double[] Durations(Func<int, bool> includes) =>
            [.. Enumerable.Range(0, values.Length).Where(includes).Select(i => sample.Durations[i]).Order()];

        bool IsOther(int i) => values[i] != level && !double.IsNaN(values[i]);

        var own = Durations(i => values[i] == level);
        var others = Durations(IsOther);
        double expected = 0;
        foreach (var time in Durations(i => IsOther(i) && sample.Kinds[i] == 0))
            expected +=
                (double)(own.Length - Sorted.CountBelow(own, time)) / (others.Length - Sorted.CountBelow(others, time));
        return expected;
    }
}
