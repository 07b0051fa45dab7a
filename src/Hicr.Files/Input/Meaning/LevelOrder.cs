using Hicr.Engine;
using Hicr.Files.Input.Columns;

namespace Hicr.Files.Input.Meaning;

/// <summary>Applies --levels, which makes a column a factor with its levels in the user's order.</summary>
internal static class LevelOrder
{
    /// <param name="settings">Each is <c>column=level</c>.</param>
    /// <param name="columns">The columns that can have levels, once their rows are read.</param>
    public static void Declare(IEnumerable<string> settings, IReadOnlyList<Column> columns)
    {
        foreach (var ofColumn in settings.GroupBy(setting => ColumnOf(setting, columns)))
        {
            var column = ofColumn.Key;
            var found = Categories.Find(column, [.. Enumerable.Range(0, column.Rows)], Column.MostWords);
            if (found is null)
                throw column.Fault("has too many different values to be a factor (--levels).");

            List<string> levels = [];
            foreach (var word in ofColumn.Select(setting => ColumnNames.ValueFor(column.Name, setting)!))
            {
                var level = Find(column, found, word);
                if (levels.Contains(level))
                    throw column.Fault($"has two levels that are both read as {Wording.Quote(level)} (--levels).");
                levels.Add(level);
            }

            column.DeclaredLevels = levels;
        }
    }

    private static Column ColumnOf(string setting, IReadOnlyList<Column> columns) =>
        ColumnNames.NamedBy(setting, columns, column => column.Name)
        ?? throw new InputException(
            $"--levels takes column=level for the outcome, a covariate, the strata or a group, "
                + $"not {Wording.Quote(setting)}."
        );

    private static string Find(Column column, Categories found, string word) =>
        found.Named(word).FirstOrDefault()?.Label
        ?? throw column.Fault(
            $"has no level {Wording.Quote(word)} (--levels). Its levels are {Wording.Quotes(found.Labels)}."
        );
}
