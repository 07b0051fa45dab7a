using Hicr.Engine.Frame.Cohorts;
using Hicr.Files.Input.Columns;
using Hicr.Files.Input.Doubts;

namespace Hicr.Files.Input.Meaning;

/// <summary>The columns to draw curves by, in a table that is read for a model that is already fitted.</summary>
internal sealed class GroupColumns
{
    private readonly IReadOnlyList<string> levelSettings;

    // The model's own factors stay factors, and keep the order of their levels.
    private readonly Dictionary<Column, IReadOnlyList<string>> fittedLevels = [];

    /// <summary>Asks for the columns, so it comes after the model's own and before any row is read.</summary>
    public GroupColumns(ColumnSet columns, GroupOptions options, DataSummary model)
    {
        levelSettings = options.Levels;
        All = [.. options.By.Select(name => columns.Want(name, "--by")).Distinct()];
        Categorical = [.. options.Categorical.Select(name => columns.Want(name, "--categorical"))];
        if (Categorical.Except(All).FirstOrDefault() is { } unused)
            throw unused.Fault("is named by --categorical, but not by --by.");

        foreach (var column in All)
        {
            if (model.Factors().FirstOrDefault(factor => factor.Name == column.Name)?.Levels is not { } levels)
                continue;
            fittedLevels[column] = levels;
            Categorical.Add(column);
        }
    }

    public Column[] All { get; }

    public HashSet<Column> Categorical { get; }

    public Grouping[] Split(int[] rows, Cohort cohort, Notices notices)
    {
        foreach (var (column, levels) in fittedLevels)
            column.DeclaredLevels = levels;
        LevelOrder.Declare(levelSettings, All);
        return Array.ConvertAll(All, column =>
            Groups.Split(column, rows, cohort, Categorical.Contains(column), notices)
        );
    }
}
