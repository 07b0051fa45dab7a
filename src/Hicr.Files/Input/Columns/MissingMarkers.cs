namespace Hicr.Files.Input.Columns;

/// <summary>What stands for a missing value in one column: the usual markers, and any that the user named.</summary>
internal sealed class MissingMarkers
{
    // These often mean a missing value, but not surely enough to drop a row unasked.
    private static readonly string[] SuspectWords = ["NA", "N/A", "N.A.", "<NA>", "UNKNOWN", "UNK", "MISSING"];
    private static readonly string[] SuspectCodes = ["?", "--", "-9", "-99", "-999", "99", "999"];

    private readonly string[] namedTexts;
    private readonly string[] keptTexts;

    // The named markers that are numbers, so that 999 also covers 999.0.
    private readonly double[] namedNumbers;

    /// <summary>Takes the user's markers and exceptions. One such as age=99 holds for that column alone.</summary>
    /// <remarks>A marker may also name a code by its label.</remarks>
    public MissingMarkers(
        IEnumerable<string> markers,
        IEnumerable<string> exceptions,
        string column,
        ValueLabels? labels = null
    )
    {
        keptTexts = [.. exceptions.Select(text => ColumnNames.ValueFor(column, text) ?? text.Trim())];
        namedTexts = [.. markers.Select(marker => ColumnNames.ValueFor(column, marker) ?? marker.Trim())];
        namedNumbers = [.. NumbersAmong(namedTexts), .. namedTexts.SelectMany(text => labels?.CodesOf(text) ?? [])];
    }

    /// <summary>The numbers that the user says are not missing, so that a label makes no code of them.</summary>
    public double[] KeptNumbers => [.. NumbersAmong(keptTexts)];

    /// <summary>Whether the user named any. If not, no number is missing, since the usual markers are text.</summary>
    public bool AreNamed => namedTexts.Length > 0;

    /// <summary>Whether a level or an outcome reads like a missing value that the user has not named.</summary>
    public static bool Resembles(string label)
    {
        var folded = Wording.Fold(label);
        return IsExcelError(folded) || SuspectWords.Contains(folded) || SuspectCodes.Contains(folded);
    }

    /// <summary>Such as #DIV/0! and #NAME?</summary>
    public static bool IsExcelError(string label) => label is ['#', .., '!' or '?'];

    /// <summary>Whether the cell is how R, Excel, Stata, SAS, SPSS or a database writes a missing value.</summary>
    public static bool IsUsual(ReadOnlySpan<char> cell)
    {
        // Na is an element, so NA must be in capitals.
        if (cell is "" or "NA" or "." or "#NULL!")
            return true;

        // Stata and SAS have .a to .z as well.
        if (cell.Length == 2 && cell[0] == '.')
            return char.IsAsciiLetter(cell[1]);

        return cell.Equals("NaN", StringComparison.OrdinalIgnoreCase)
            || cell.Equals("NULL", StringComparison.OrdinalIgnoreCase)
            || cell.Equals("#N/A", StringComparison.OrdinalIgnoreCase);
    }

    /// <summary>Whether a cell is missing, given what <see cref="NumberText.Parse"/> made of it.</summary>
    public bool Cover(ReadOnlySpan<char> cell, Spelling spelling, double value)
    {
        if (Names(cell))
            return true;
        if (spelling == Spelling.Text)
            return IsUsual(cell) && !IsAmong(keptTexts, cell);
        return namedNumbers.Length > 0 && namedNumbers.AsSpan().Contains(value);
    }

    /// <summary>Whether the user named the cell's text as a marker.</summary>
    public bool Names(ReadOnlySpan<char> cell) => IsAmong(namedTexts, cell);

    private static IEnumerable<double> NumbersAmong(string[] texts)
    {
        foreach (var text in texts)
        {
            if (NumberText.Parse(text, out var number) is Spelling.Plain or Spelling.Point or Spelling.Comma)
                yield return number;
        }
    }

    private static bool IsAmong(string[] texts, ReadOnlySpan<char> cell)
    {
        foreach (var text in texts)
        {
            if (cell.Equals(text, StringComparison.OrdinalIgnoreCase))
                return true;
        }

        return false;
    }
}
