using Hicr.Files.Input.Columns;
using Hicr.Files.Input.Tables;

namespace Hicr.Files.Input.Meaning;

/// <summary>Reads an option that names one column, or several with commas between them.</summary>
internal static class NameList
{
    /// <summary>All of the text if the header has such a column, and otherwise its parts.</summary>
    public static string[] Split(string names, Header? header = null)
    {
        var isOneName = header?.Names.Contains(ColumnNames.Tidy(names), StringComparer.OrdinalIgnoreCase) == true;
        var row = new Row();
        return !isOneName && names.Contains(',') && new CellSplitter(',').TrySplit(names, row) ? row.Texts() : [names];
    }
}
