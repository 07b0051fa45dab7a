using Hicr.Engine.Frame.Cohorts;

namespace Hicr.Engine.Analyses.Results;

/// <summary>The reasons to doubt any model of these data.</summary>
internal static class DataWarnings
{
    private const double WorryingShareLeftOut = 0.1;
    private const int MostGroupsNamed = 8;

    // A stratum is short if its follow-up ends before this share of the whole span.
    private const double LeastShareOfSpan = 0.75;

    public static IEnumerable<Warning> Find(DataSummary data)
    {
        if (data.RowsIncomplete >= WorryingShareLeftOut * data.RowsRead)
        {
            yield return new Warning(
                "many-rows-left-out",
                $"{LeftOut(data)} The result may be biased if those people differ from the rest. "
                    + "A column that is not among the --covariates costs no row, "
                    + "and --imputation pools tables in which the missing values are imputed."
            );
        }

        foreach (var groups in data.WithoutEvents.GroupBy(gap => gap.Risk, gap => gap.Group))
        {
            yield return new Warning(
                "level-without-events",
                $"There is no event of risk '{groups.Key}' among people with {ListFirstFew([.. groups])}. "
                    + "The data cannot determine the hazard ratios that involve them: "
                    + "merge levels, or do not report them."
            );
        }

        foreach (var warning in OfStrata(data))
            yield return warning;
    }

    /// <summary>Sentences on how many rows are left out, for which columns, and with which outcomes.</summary>
    public static string LeftOut(DataSummary data)
    {
        List<string> sentences = [];
        if (data.RowsIncomplete > 0)
        {
            var share =
                $"{data.RowsIncomplete} of {data.RowsRead} rows ({100.0 * data.RowsIncomplete / data.RowsRead:0.#}%)";
            var columns = string.Join(", ", data.Missing.Select(missing => $"{missing.Column}: {missing.Rows}"));
            sentences.Add($"{share} are left out for a missing value ({columns}).");
        }

        if (data.LostByOutcome is { } losses)
        {
            var counts = losses.Select(loss => $"{loss.LeftOut} of {loss.Rows} with {loss.Value}");
            sentences.Add($"By outcome, that is {string.Join(", ", counts)}.");
        }

        if (data.RowsNotAtRisk > 0)
            sentences.Add($"{data.RowsNotAtRisk} of {data.RowsRead} rows are left out for having no time at risk.");
        if (data.RowsOfNoWeight > 0)
            sentences.Add(
                $"{data.RowsOfNoWeight} of {data.RowsRead} rows are left out for a frequency or weight of 0."
            );
        return string.Join(' ', sentences);
    }

    private static IEnumerable<Warning> OfStrata(DataSummary data)
    {
        if (data.Strata is not { } strata)
            yield break;

        string Name(IEnumerable<StratumSummary> levels) =>
            ListFirstFew([.. levels.Select(level => $"{strata.Column}={level.Name}")]);

        foreach (var (r, risk) in data.Risks.Index())
        {
            var empty = strata.Levels.Where(level => level.Events[r] == 0).ToList();
            if (empty.Count == 0)
                continue;

            yield return new Warning(
                "stratum-without-events",
                $"There is no event of risk '{risk}' in {Name(empty)}. Its base hazard there is 0, "
                    + "without an interval, "
                    + "so do not report that curve. Merge small strata to have one."
            );
        }

        if (strata.Late(data) is [_, ..] late)
        {
            yield return new Warning(
                "late-stratum",
                $"Follow-up starts late in {Name(late)}, "
                    + $"the latest at {late.Max(level => level.FirstTime):G6}. Hazards there "
                    + "count from the stratum's first entry, so its curves are for people who are free of events then. "
                    + "Curves across strata mix different starts: report each stratum's own, "
                    + "or start all later with --from."
            );
        }

        var earliestEnd = double.Lerp(data.Origin, data.LastTime, LeastShareOfSpan);
        var brief = strata.Levels.Where(level => level.People > 0 && level.LastTime < earliestEnd).ToList();
        if (brief.Sum(level => level.People) >= StrataSummary.ToleratedShare * data.PeopleUsed)
        {
            yield return new Warning(
                "short-stratum",
                $"Follow-up ends early in {Name(brief)}, "
                    + $"the earliest at {brief.Min(level => level.LastTime):G6}. After that "
                    + "a stratum's hazards are taken to stay as they last were, so curves that include those who enter "
                    + "in it are extrapolated. Do not report them past its end."
            );
        }
    }

    private static string ListFirstFew(string[] groups)
    {
        var named = string.Join(", ", groups.Take(MostGroupsNamed));
        var unnamed = groups.Length - MostGroupsNamed;
        return unnamed > 0 ? $"{named} and {unnamed} more" : named;
    }
}
