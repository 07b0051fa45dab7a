using Hicr.Engine.Frame.Cohorts;

namespace Hicr.Engine.Analyses.Results;

/// <summary>The reasons to doubt any model of these data.</summary>
internal static class DataWarnings
{
    private const double ManyRows = 0.1;
    private const int MostGroupsNamed = 8;

    public static IEnumerable<Warning> Find(DataSummary data)
    {
        if (data.RowsRead - data.RowsUsed >= ManyRows * data.RowsRead)
        {
            yield return new(
                "many-rows-left-out",
                $"{LeftOut(data)} The result may be biased if those people differ from the rest. A column that is not among the --covariates costs no row."
            );
        }

        foreach (var risk in data.WithoutEvents.GroupBy(gap => gap.Risk, gap => gap.Group))
        {
            var groups =
                string.Join(", ", risk.Take(MostGroupsNamed))
                + (risk.Count() > MostGroupsNamed ? $" and {risk.Count() - MostGroupsNamed} more" : "");
            yield return new(
                "level-without-events",
                $"There is no event of risk '{risk.Key}' among people with {groups}. "
                    + "The data cannot determine the hazard ratios that involve them: merge levels, or do not report them."
            );
        }
    }

    public static string LeftOut(DataSummary data) =>
        $"{data.RowsRead - data.RowsUsed} of {data.RowsRead} rows ({100.0 * (data.RowsRead - data.RowsUsed) / data.RowsRead:0.#}%) "
        + $"are left out for a missing value ({string.Join(", ", data.Missing.Select(one => $"{one.Column}: {one.Rows}"))}).";
}
