using Hicr.Engine.Frame.Cohorts;
using Hicr.Files.Input.Columns;
using Hicr.Files.Input.Doubts;

namespace Hicr.Files.Input.Meaning;

/// <summary>Splits the cohort by a column: by value if it has few, and otherwise at its quartiles.</summary>
internal static class Groups
{
    private const int MostLevels = 20;

    /// <summary>A column with more different numbers than this is split at its quartiles.</summary>
    private const int MostNumbers = 5;

    public static Grouping Split(Column column, int[] rows, Cohort cohort, bool isCategorical, Notices notices)
    {
        var grouping = FindGroups(column, rows, cohort, isCategorical, notices);
        return grouping.AreAllAlwaysFilled(cohort.Rows)
            ? grouping
            : throw column.Fault(
                "has a group that is empty in some imputation, so its curves cannot be pooled (--by)."
            );
    }

    private static Grouping FindGroups(Column column, int[] rows, Cohort cohort, bool isCategorical, Notices notices)
    {
        var isFactor = Factors.IsFactor(column, isCategorical);
        var levels = Categories.Find(column, rows, isFactor ? MostLevels : MostNumbers);
        if (levels is null && isFactor)
        {
            throw column.Fault(
                $"has more than {MostLevels} levels, too many to draw a curve for each (--by). Group them."
            );
        }

        if (levels is null)
            return SplitAtQuartiles(column, rows, cohort);

        Factors.CheckSpellings(column, levels, isCategorical, notices);
        if (levels.Values.Count < 2)
        {
            throw column.Fault(
                "does not have two different values among the people used, at their entry, "
                    + "so it cannot split the cohort (--by)."
            );
        }

        return new Grouping(column.Name, levels.Labels, levels.Codes);
    }

    private static Grouping SplitAtQuartiles(Column column, int[] rows, Cohort cohort)
    {
        var values = Array.ConvertAll(rows, row => column.IsMissing(row) ? double.NaN : column[row]);
        return Quartiles.Split(column.Name, values, cohort);
    }
}
