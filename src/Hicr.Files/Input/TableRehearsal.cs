using Hicr.Files.Input.Columns;
using Hicr.Files.Input.Tables;

namespace Hicr.Files.Input;

/// <summary>
/// Reads a tiny table in memory. That compiles the reader, which takes far longer than a short file does.
/// </summary>
internal static class TableRehearsal
{
    public static void Run()
    {
        var content = new PeekedStream(new MemoryStream("age,sex\n61.5,1\n"u8.ToArray()));
        using var table = new DelimitedTable(content, wanted: ["age"]);
        var columns = new ColumnSet(table, new NewPeopleOptions(), missingMarkers: [], notMissing: []);
        columns.Want("age", "it is rehearsed");
        columns.Read();
    }
}
