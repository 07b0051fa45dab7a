namespace Hicr.Files.Input.Columns;

/// <summary>What stands for a missing value in one column.</summary>
internal sealed class MissingMarkers
{
    private readonly string[] texts;
    private readonly double[] numbers;

    /// <summary>A marker such as age=99 holds for that column alone.</summary>
    public MissingMarkers(IEnumerable<string> markers, string column)
    {
        texts = [.. markers.Select(marker => ColumnNames.ValueFor(column, marker) ?? marker.Trim())];
        numbers =
        [
            .. texts.SelectMany(text =>
                NumberText.Parse(text, out var number) is Spelling.Plain or Spelling.Point or Spelling.Comma
                    ? [number]
                    : (double[])[]
            ),
        ];
    }

    /// <summary>Whether the user named any. The usual ones are all text.</summary>
    public bool AreNamed => texts.Length > 0;

    /// <summary>Whether a level or an outcome reads like a missing value that the user has not named.</summary>
    public static bool Resembles(string label) =>
        Wording.Fold(label)
            is "NA"
                or "N/A"
                or "N.A."
                or "<NA>"
                or "UNKNOWN"
                or "UNK"
                or "MISSING"
                or "?"
                or "--"
                or "-9"
                or "-99"
                or "-999"
                or "99"
                or "999"
                or ['#', .., '!' or '?'];

    public bool Cover(ReadOnlySpan<char> cell, Spelling spelling, double value)
    {
        foreach (var text in texts)
        {
            if (cell.Equals(text, StringComparison.OrdinalIgnoreCase))
                return true;
        }

        return spelling == Spelling.Text ? IsUsual(cell) : numbers.Length > 0 && numbers.AsSpan().Contains(value);
    }

    // Stata and SAS have .a to .z as well. Na is an element, so NA must be in capitals.
    public static bool IsUsual(ReadOnlySpan<char> cell) =>
        cell is "" or "NA" or "." or ['.', (>= 'a' and <= 'z') or (>= 'A' and <= 'Z')]
        || cell.Equals("NaN", StringComparison.OrdinalIgnoreCase)
        || cell.Equals("NULL", StringComparison.OrdinalIgnoreCase)
        || cell.Equals("#N/A", StringComparison.OrdinalIgnoreCase)
        || cell is "#NULL!";
}
