namespace Hicr.Engine.Frame.Cohorts;

/// <summary>One stratum, as result.json holds it.</summary>
/// <param name="Name">Its level.</param>
/// <param name="People">How many enter in it.</param>
/// <param name="Events">How many events of each risk happen in it.</param>
/// <param name="FirstTime">When its follow-up begins.</param>
/// <param name="LastTime">When it ends.</param>
internal sealed record StratumSummary(
    string Name,
    int People,
    IReadOnlyList<int> Events,
    double FirstTime,
    double LastTime
)
{
    /// <summary>When its hazards begin to count.</summary>
    public double OriginIn(DataSummary data) => new StratumSpan(FirstTime, LastTime).Origin(data.Origin, data.LastTime);
}

/// <summary>The column whose levels have base hazards of their own.</summary>
internal sealed record StrataSummary(string Column, IReadOnlyList<StratumSummary> Levels)
{
    /// <summary>The share of the people for whose strata the cohort's curves may rest on no data.</summary>
    public const double ToleratedShare = 0.1;

    /// <summary>The strata that people enter in, and whose hazards begin after the cohort's origin.</summary>
    public List<StratumSummary> Late(DataSummary data) =>
        [.. Levels.Where(level => level.People > 0 && level.OriginIn(data) > data.Origin)];

    /// <summary>
    /// Whether nearly everybody's stratum at entry has been followed from the cohort's origin up to a time.
    /// </summary>
    public bool AreFollowedUpTo(double time, DataSummary data)
    {
        var unfollowed = Levels.Where(level => level.LastTime < time).Union(Late(data));
        return unfollowed.Sum(level => level.People) < ToleratedShare * data.PeopleUsed;
    }

    /// <param name="column">The column.</param>
    /// <param name="names">Its levels. With only one, the cohort has no strata.</param>
    /// <param name="cohort">The people.</param>
    public static StrataSummary Describe(string column, IReadOnlyList<string> names, Cohort cohort)
    {
        var people = new int[names.Count];
        for (var row = 0; row < cohort.Rows; row++)
            people[cohort.StratumOf(row)] += (int)cohort.FrequencyOf(row);

        var intervals = cohort.Intervals;
        int[][] events = [.. names.Select(_ => new int[cohort.Risks.Count])];
        foreach (var row in intervals.RowsWhere(row => intervals.Outcome[row] > 0))
            events[intervals.StratumOf(row)][intervals.Outcome[row] - 1] += (int)intervals.FrequencyOf(row);

        var spans = StratumSpan.Find(cohort);
        var levels = names.Select(
            (name, s) => new StratumSummary(name, people[s], events[s], spans[s]?.Start ?? 0, spans[s]?.End ?? 0)
        );
        return new StrataSummary(column, [.. levels]);
    }
}

/// <summary>The column of sampling weights, and the number by which they were all multiplied.</summary>
internal sealed record WeightSummary(string Column, double Scale = 1);

/// <summary>The column that numbers the imputations.</summary>
/// <param name="Column">Its name.</param>
/// <param name="Count">How many were pooled. Every other count in the summary is that of the first.</param>
/// <param name="TableRows">The rows of the whole table, with all imputations and any incomplete original.</param>
internal sealed record ImputationSummary(string Column, int Count, int TableRows);
