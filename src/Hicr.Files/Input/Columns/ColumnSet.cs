using Hicr.Files.Input.Tables;

namespace Hicr.Files.Input.Columns;

/// <summary>
/// The columns that are wanted from a table. Ask for each with <c>Want</c>, and then <see cref="Read"/> fills them all
/// in one pass over the rows. No other cell is looked at.
/// </summary>
internal sealed class ColumnSet(
    Table table,
    TableOptions options,
    IReadOnlyList<string> missingMarkers,
    IReadOnlyList<string> notMissing
)
{
    private const int RowsBetweenSizeChecks = 1 << 14;

    // Rough sizes, for the check that the table fits in memory.
    private const int OverheadBytesPerRow = 16;
    private const int BytesPerId = 48;

    private readonly Dictionary<int, Column> columnsByPlace = [];
    private readonly Dictionary<int, IdentifierColumn> identifiersByPlace = [];
    private readonly Chunks<int> lineOfRow = new();

    public int Rows => lineOfRow.Count;

    /// <summary>Every row's identifier as it was written, if a column was named for it.</summary>
    public List<string>? Ids { get; private set; }

    /// <summary>The columns that are watched for repeats.</summary>
    public IReadOnlyList<IdentifierColumn> Identifiers => [.. identifiersByPlace.Values];

    /// <summary>Asks for a column by name. Asking twice gives the same one.</summary>
    public Column Want(string name, string role) => Want(table.Header.Find(name, role), ColumnNames.Tidy(name));

    /// <summary>Asks for a column by its place in the header, from 0.</summary>
    public Column Want(int place, string name)
    {
        if (!columnsByPlace.TryGetValue(place, out var column))
        {
            var labels = table.LabelsOf(place);
            var markers = new MissingMarkers(missingMarkers, notMissing, name, labels);
            column = new Column(name, markers, DescribePlace) { Labels = labels?.Without(markers.KeptNumbers) };
            columnsByPlace[place] = column;
        }

        return column;
    }

    /// <summary>Asks for a column to be among the <see cref="Identifiers"/>.</summary>
    public void Watch(int place) =>
        identifiersByPlace[place] = new IdentifierColumn(table.Header.Names[place], DescribePlace);

    public void Read()
    {
        CheckColumnsOfMarkers(options.Missing, "--missing");
        CheckColumnsOfMarkers(options.NotMissing, "--not-missing");
        int[] idPlaces = options.Id is null ? [] : [table.Header.Find(options.Id, "--id")];
        Ids = options.Id is null ? null : [];

        int[] places = [.. columnsByPlace.Keys.Union(identifiersByPlace.Keys).Union(idPlaces)];
        var cellByPlace = places.Zip(table.Select(places)).ToDictionary();
        int[] cells = [.. columnsByPlace.Keys.Select(place => cellByPlace[place])];
        var columns = columnsByPlace.Values.ToArray();
        var identifiers = identifiersByPlace.Select(pair => (cellByPlace[pair.Key], pair.Value)).ToArray();
        var idCell = idPlaces is [var idPlace] ? cellByPlace[idPlace] : 0;

        var bytesPerRow = BytesPerRow();
        foreach (var row in table.DataRows())
        {
            lineOfRow.Add(row.Line);
            for (var j = 0; j < cells.Length; j++)
                columns[j].Add(row[cells[j]], row.IsStoredAsNumber(cells[j]));
            foreach (var (cell, identifier) in identifiers)
                identifier.Add(row[cell]);
            Ids?.Add(row[idCell].ToString());
            if (Rows % RowsBetweenSizeChecks == 0)
                options.Limits.RequireRoom(LeastRowsToExpect(), bytesPerRow);
        }

        options.Limits.RequireRoom(Rows, bytesPerRow);
        foreach (var (place, column) in columnsByPlace)
            column.DeclaredLevels = table.LevelsOf(place);
    }

    private string DescribePlace(int row) => $"{table.LineWord} {lineOfRow[row]}";

    /// <summary>Refuses a marker such as agee=999, whose misspelt column would leave the code among the ages.</summary>
    private void CheckColumnsOfMarkers(IReadOnlyList<string> markers, string option)
    {
        foreach (var marker in markers)
        {
            var seemsToNameColumn = marker.Contains('=') && char.IsLetter(marker[0]);
            var namesKnownColumn = table.Header.Names.Any(name => ColumnNames.ValueFor(name, marker) is not null);

            // The search throws, with the names that may have been meant.
            if (seemsToNameColumn && !namesKnownColumn)
                table.Header.Find(marker.Split('=')[0], option);
        }
    }

    private int BytesPerRow()
    {
        // Each value is held twice: as the cell that was read, and in the cohort.
        var valueBytes = (Limits.BytesPerCell + sizeof(double)) * columnsByPlace.Count;
        return valueBytes + OverheadBytesPerRow + (Ids is null ? 0 : BytesPerId);
    }

    /// <summary>A low guess of the table's rows, so that a file that is plainly too large is refused early.</summary>
    private double LeastRowsToExpect()
    {
        var extrapolated = Rows / table.ShareRead;

        // Half of that allows for later rows that are longer.
        return Math.Max(Rows, extrapolated / 2);
    }
}
