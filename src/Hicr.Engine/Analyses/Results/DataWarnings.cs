using Hicr.Engine.Frame.Cohorts;

namespace Hicr.Engine.Analyses.Results;

/// <summary>The reasons to doubt any model of these data.</summary>
internal static class DataWarnings
{
    private const double WorryingShareLeftOut = 0.1;
    private const int MostGroupsNamed = 8;

    public static IEnumerable<Warning> Find(DataSummary data)
    {
        if (data.RowsIncomplete >= WorryingShareLeftOut * data.RowsRead)
        {
            yield return new Warning(
                "many-rows-left-out",
                $"{LeftOut(data)} The result may be biased if those people differ from the rest. "
                    + "A column that is not among the --covariates costs no row."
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
        return string.Join(' ', sentences);
    }

    private static string ListFirstFew(string[] groups)
    {
        var named = string.Join(", ", groups.Take(MostGroupsNamed));
        var unnamed = groups.Length - MostGroupsNamed;
        return unnamed > 0 ? $"{named} and {unnamed} more" : named;
    }
}
