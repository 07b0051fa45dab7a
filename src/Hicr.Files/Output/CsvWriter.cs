using System.Buffers;
using System.Globalization;
using System.Text;

namespace Hicr.Files.Output;

/// <summary>Writes CSV that R and Excel read the same way: numbers in full precision, and text that is never a formula.</summary>
internal sealed class CsvWriter(Stream stream) : IDisposable
{
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\t\"\r\n");
    private readonly StreamWriter writer = new(stream, new UTF8Encoding(false), 1 << 16, leaveOpen: true);
    private bool rowIsOpen;

    public void Header(params IEnumerable<string> names)
    {
        foreach (var name in names)
            Text(name);
        EndRow();
    }

    /// <summary>Text that a spreadsheet would run gets a leading apostrophe. A plain number such as -1 is left as it is.</summary>
    public CsvWriter Text(string? text)
    {
        Separate();
        text ??= "";
        if (text.AsSpan().TrimStart(' ') is ['=' or '+' or '-' or '@' or '\t' or '\r', ..] && !IsNumber(text))
            text = "'" + text;
        // Semicolons and tabs are quoted too, since a spreadsheet may split at them.
        writer.Write(
            text.AsSpan().ContainsAny(NeedQuotes) ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text
        );
        return this;
    }

    /// <summary>A number, or an empty cell if there is none.</summary>
    public CsvWriter Number(double? value)
    {
        Separate();
        Span<char> digits = stackalloc char[32];
        if (
            value is { } number
            && double.IsFinite(number)
            && number.TryFormat(digits, out var length, provider: CultureInfo.InvariantCulture)
        )
            writer.Write(digits[..length]);
        return this;
    }

    public void EndRow()
    {
        writer.Write('\n');
        rowIsOpen = false;
    }

    public void Dispose() => writer.Dispose();

    private static bool IsNumber(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
        && double.IsFinite(value);

    private void Separate()
    {
        if (rowIsOpen)
            writer.Write(',');
        rowIsOpen = true;
    }
}
