using Hicr.Engine.Frame.Cohorts;

namespace Hicr.Engine.Analyses.Results;

/// <summary>The reasons to doubt any model of these data.</summary>
internal static class DataWarnings
{
    private const double WorryingShareLeftOut = 0.1;
    private const int MostGroupsNamed = 8;

    public static IEnumerable<Warning> Find(DataSummary data)
    {
        if (data.RowsRead - data.RowsUsed >= WorryingShareLeftOut * data.RowsRead)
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

    /// <summary>A sentence on how many rows are left out, and for which columns.</summary>
    public static string LeftOut(DataSummary data)
    {
        var leftOut = data.RowsRead - data.RowsUsed;
        var percent = 100.0 * leftOut / data.RowsRead;
        var columns = string.Join(", ", data.Missing.Select(missing => $"{missing.Column}: {missing.Rows}"));
        return $"{leftOut} of {data.RowsRead} rows ({percent:0.#}%) are left out for a missing value ({columns}).";
    }

    private static string ListFirstFew(string[] groups)
    {
        var named = string.Join(", ", groups.Take(MostGroupsNamed));
        var unnamed = groups.Length - MostGroupsNamed;
        return unnamed > 0 ? $"{named} and {unnamed} more" : named;
    }
}
