using Hicr.Engine.Frame.Cohorts;
using Hicr.Files.Input.Columns;

namespace Hicr.Files.Input.Meaning;

/// <summary>Splits the cohort by a column: by value if it has few, and otherwise at its quartiles.</summary>
internal static class Groups
{
    public const int MostLevels = 20,
        MostValues = 5;

    public static Grouping Split(Column column, int[] rows, bool isCategorical, List<string> notices)
    {
        var isFactor = Factors.IsFactor(column, isCategorical);
        if (Categories.Find(column, rows, isFactor ? MostLevels : MostValues) is not { } levels)
        {
            return isFactor
                ? throw column.Fault(
                    $"has more than {MostLevels} levels, too many to draw a curve for each (--by). Group them."
                )
                : Quartiles.Split(
                    column.Name,
                    Array.ConvertAll(rows, row => column.IsMissing(row) ? double.NaN : column[row])
                );
        }

        Factors.CheckSpellings(column, levels, isCategorical, notices);
        return levels.Values.Count > 1
            ? new Grouping(column.Name, levels.Labels, levels.Codes)
            : throw column.Fault(
                "does not have two different values in the rows used, so it cannot split the cohort (--by)."
            );
    }
}
