using System.Buffers;
using System.Globalization;
using System.Text;

namespace Hicr.Files.Output;

/// <summary>
/// Writes CSV that R and Excel read the same way: numbers in full precision, and text that is never a formula.
/// </summary>
internal sealed class CsvWriter(Stream stream) : IDisposable
{
    private const int BufferSize = 1 << 16;
    private const int MaxNumberLength = 32;

    // Semicolons and tabs are quoted too, since a spreadsheet may split at them.
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\t\"\r\n");

    private readonly StreamWriter writer = new(stream, new UTF8Encoding(false), BufferSize, leaveOpen: true);
    private bool rowIsOpen;

    public void Header(params IEnumerable<string> names)
    {
        foreach (var name in names)
            Text(name);
        EndRow();
    }

    /// <summary>Text that a spreadsheet would run as a formula gets a leading apostrophe.</summary>
    public CsvWriter Text(string? text)
    {
        StartCell();
        text ??= "";
        if (LooksLikeFormula(text))
            text = "'" + text;
        if (text.AsSpan().ContainsAny(NeedQuotes))
            text = Quote(text);
        writer.Write(text);
        return this;
    }

    /// <summary>A number, or an empty cell if there is none.</summary>
    public CsvWriter Number(double? value)
    {
        StartCell();
        if (value is not { } number || !double.IsFinite(number))
            return this;

        Span<char> digits = stackalloc char[MaxNumberLength];
        number.TryFormat(digits, out var length, provider: CultureInfo.InvariantCulture);
        writer.Write(digits[..length]);
        return this;
    }

    /// <summary>In the spelling that both R and Excel read as a logical value.</summary>
    public CsvWriter Logical(bool value) => Text(value ? "TRUE" : "FALSE");

    public void Blanks(int cells)
    {
        for (var i = 0; i < cells; i++)
            StartCell();
    }

    public void EndRow()
    {
        writer.Write('\n');
        rowIsOpen = false;
    }

    public void Dispose() => writer.Dispose();

    /// <summary>A plain number such as -1 starts like a formula, but is harmless.</summary>
    private static bool LooksLikeFormula(string text) =>
        text.AsSpan().TrimStart(' ') is ['=' or '+' or '-' or '@' or '\t' or '\r', ..] && !IsNumber(text);

    private static bool IsNumber(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
        && double.IsFinite(value);

    private static string Quote(string text) => '"' + text.Replace("\"", "\"\"", StringComparison.Ordinal) + '"';

    private void StartCell()
    {
        if (rowIsOpen)
            writer.Write(',');
        rowIsOpen = true;
    }
}
