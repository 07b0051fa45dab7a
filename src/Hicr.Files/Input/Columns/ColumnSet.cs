using Hicr.Engine.Frame.Cohorts;
using Hicr.Files.Input.Tables;

namespace Hicr.Files.Input.Columns;

/// <summary>The columns that are wanted from a table, filled in one pass over its rows. No other cell is looked at.</summary>
internal sealed class ColumnSet(Table table, TableOptions options, IReadOnlyList<string> missing)
{
    private const int RowsBetweenChecks = 1 << 14;
    private readonly Dictionary<int, Column> columns = [];
    private readonly Chunks<int> lines = new();

    public int Rows => lines.Count;

    /// <summary>Every row's identifier as it was written, if a column was named for it.</summary>
    public List<string>? Ids { get; private set; }

    /// <summary>Asks for a column by name. Asking twice gives the same one.</summary>
    public Column Want(string name, string role) => Want(table.Header.Find(name, role), ColumnNames.Tidy(name));

    public Column Want(int place, string name)
    {
        if (!columns.TryGetValue(place, out var column))
            columns[place] = column = new Column(name, new MissingMarkers(missing, name), row =>
                $"{table.LineWord} {lines[row]}"
            );
        return column;
    }

    public void Read()
    {
        // A misspelt column in age=999 would leave the code among the ages.
        foreach (
            var marker in options.Missing.Where(marker =>
                !table.Header.Names.Any(name => ColumnNames.ValueFor(name, marker) is not null)
            )
        )
        {
            if (marker.Split('=') is [[var first, ..] name, _, ..] && char.IsLetter(first))
                table.Header.Find(name, "--missing");
        }

        var (places, wanted) = (columns.Keys.ToArray(), columns.Values.ToArray());
        var idPlace = options.Id is null ? -1 : table.Header.Find(options.Id, "--id");
        Ids = idPlace < 0 ? null : [];
        // Each number is held once as it is read, with its spelling, and once in the cohort.
        var bytesPerRow = 17 * wanted.Length + (Ids is null ? 16 : 64);
        foreach (var row in table.DataRows())
        {
            lines.Add(row.Line);
            for (var j = 0; j < places.Length; j++)
                wanted[j].Add(row[places[j]], row.IsTyped(places[j]));
            Ids?.Add(row[idPlace].ToString());
            // A file that is plainly too large is refused on its first rows. The margin allows for later rows that are longer.
            if (Rows % RowsBetweenChecks == 0)
                options.Limits.RequireRoom(Math.Max(Rows, Rows / table.ShareRead / 2), bytesPerRow);
        }

        options.Limits.RequireRoom(Rows, bytesPerRow);
    }

    /// <summary>The rows, from 0, that have a value in each of the columns.</summary>
    public int[] CompleteRows(IEnumerable<Column> used)
    {
        Column[] gappy = [.. used.Where(column => column.MissingCells > 0)];
        var (complete, count) = (new int[Rows], 0);
        for (var row = 0; row < Rows; row++)
        {
            var isComplete = true;
            foreach (var column in gappy)
                isComplete &= !column.IsMissing(row);
            if (isComplete)
                complete[count++] = row;
        }

        return count == Rows ? complete : complete[..count];
    }

    public static MissingCount[] CountMissing(IEnumerable<Column> used) =>
        [
            .. used.Where(column => column.MissingCells > 0)
                .Select(column => new MissingCount(column.Name, column.MissingCells)),
        ];
}
