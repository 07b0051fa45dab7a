using System.Globalization;
using System.Text;

namespace Hicr.Files.Tests.Input;

/// <summary>A small cohort with awkward text in it, and the ways in which people might save or damage it.</summary>
internal sealed class RandomTable
{
    private const string Spaces = "  ";

    private static readonly string[] Levels = ["café", "a,b", "x;y", "two words", "say \"hi\"", "=1+1"];
    private static readonly string[] MissingMarkers = ["", "NA", ".", "#N/A", "NULL", "NaN"];
    private static readonly string[] Slips = ["\"", ",", ";", "\n", "-", ".", "e308", "e-320", "\\\"", " ", "\0"];
    private static readonly Encoding[] Encodings =
    [
        new UTF8Encoding(encoderShouldEmitUTF8Identifier: false),
        Encoding.UTF8,
        Encoding.Unicode,
        Encoding.BigEndianUnicode,
        Encoding.Latin1,
    ];

    private readonly Random random;

    public RandomTable(int seed)
    {
        random = new Random(seed);
        People = [.. Enumerable.Range(0, random.Next(20, 40)).Select(DrawPerson)];
    }

    private enum RowNames
    {
        None,

        /// <summary>As R's write.csv has them.</summary>
        UnderEmptyName,

        /// <summary>As R's write.table has them.</summary>
        WithoutHeaderCell,
    }

    public Person[] People { get; }

    /// <summary>The cohort as a file, in another dialect and encoding on each call.</summary>
    public byte[] Save()
    {
        var dialect = DrawDialect();
        List<string> lines = [.. DrawTitles(dialect), HeaderLine(dialect)];
        foreach (var (index, person) in People.Index())
        {
            lines.Add(PersonLine(dialect, person, rowNumber: index + 1));
            var addsEmptyRow = random.Next(15) == 0;
            if (addsEmptyRow)
                lines.Add(Pick("", " ", dialect.Separator));
        }

        var encoding = Pick(Encodings);
        var text = string.Join(dialect.LineEnd, lines) + Pick("", dialect.LineEnd);
        return [.. encoding.GetPreamble(), .. encoding.GetBytes(text)];
    }

    /// <summary>Cuts, repeats, overwrites or adds bytes in a few places.</summary>
    public byte[] Mangle(byte[] bytes)
    {
        var changes = random.Next(1, 4);
        for (var i = 0; i < changes && bytes.Length > 0; i++)
            bytes = MangleOnce(bytes);
        return bytes;
    }

    public T Pick<T>(params T[] choices) => choices[random.Next(choices.Length)];

    /// <summary>The first people show the decimal mark, every outcome and, in complete rows, every level.</summary>
    private Person DrawPerson(int index)
    {
        var time = index == 0 ? 0.5 : Math.Round(3000 * random.NextDouble(), digits: random.Next(4));
        var outcome = index < 3 ? index : random.Next(3);
        var isMissing = index >= Levels.Length && random.Next(10) == 0;
        double? x = isMissing ? null : Math.Round(4000 * random.NextDouble() - 2000, digits: random.Next(5));
        return new Person(time, outcome, x, Levels[index % Levels.Length]);
    }

    private Dialect DrawDialect()
    {
        var separator = Pick(",", ";", "\t", "|", Spaces);
        var lineEnd = Pick("\n", "\r\n", "\r");
        var decimalMark = Pick(".", ",");
        var otherMark = decimalMark == "." ? "," : ".";
        var numberFormat = new NumberFormatInfo
        {
            NumberDecimalSeparator = decimalMark,
            NumberGroupSeparator = Pick("", "", otherMark, "\u00a0", "'"),
        };
        var quotesAll = Pick(false, true);
        var padding = Pick("", " ");
        var rowNames = Pick(Enum.GetValues<RowNames>());
        var mayTrail = separator != Spaces && rowNames != RowNames.WithoutHeaderCell;
        var trailing = mayTrail ? Pick("", separator, separator + separator) : "";
        return new Dialect(separator, lineEnd, numberFormat, quotesAll, padding, rowNames, trailing);
    }

    private string[] DrawTitles(Dialect dialect)
    {
        string[] declaration = dialect.Separator == Spaces ? [] : [$"sep={dialect.Separator}"];
        return Pick<string[]>([], [], ["A study"], ["Time, and event", ""], declaration);
    }

    private string HeaderLine(Dialect dialect)
    {
        List<string> cells = [Pick("time", "TIME"), Pick("event", "Event"), "x", "group"];
        if (dialect.RowNames == RowNames.UnderEmptyName)
            cells.Insert(0, "");
        return dialect.Line(cells);
    }

    private string PersonLine(Dialect dialect, Person person, int rowNumber)
    {
        var x = person.X is { } value ? dialect.Number(value) : Pick(MissingMarkers);
        List<string> cells = [dialect.Number(person.Time), $"{person.Outcome}", x, person.Group];
        if (dialect.RowNames != RowNames.None)
            cells.Insert(0, $"{rowNumber}");
        return dialect.Line(cells);
    }

    private byte[] MangleOnce(byte[] bytes)
    {
        // Half of the changes fall in the first bytes, where the header is.
        var reach = Pick(Math.Min(40, bytes.Length), bytes.Length);
        var start = random.Next(reach);
        var end = Math.Min(bytes.Length, start + Pick(1, 1, 5, 60));
        return random.Next(5) switch
        {
            0 => bytes[..start],
            1 => [.. bytes[..start], .. bytes[end..]],
            2 => [.. bytes[..end], .. bytes[start..]],
            3 => [.. bytes[..start], (byte)random.Next(256), .. bytes[(start + 1)..]],
            _ => [.. bytes[..start], .. Encoding.UTF8.GetBytes(Pick(Slips)), .. bytes[start..]],
        };
    }

    /// <summary>One row of the cohort. X is null where it is missing.</summary>
    internal sealed record Person(double Time, int Outcome, double? X, string Group);

    /// <summary>One way to write a table as text.</summary>
    private sealed record Dialect(
        string Separator,
        string LineEnd,
        NumberFormatInfo NumberFormat,
        bool QuotesAll,
        string Padding,
        RowNames RowNames,
        string Trailing
    )
    {
        public string Number(double value) => value.ToString("#,0.####", NumberFormat);

        public string Line(IEnumerable<string> cells) =>
            string.Join(Padding + Separator + Padding, cells.Select(Cell)) + Trailing;

        private string Cell(string text)
        {
            var needsQuotes = text.Contains(Separator[0]) || text.Contains('"') || (Separator == Spaces && text == "");
            if (!QuotesAll && !needsQuotes)
                return text;
            var escaped = text.Replace("\"", "\"\"");
            return $"\"{escaped}\"";
        }
    }
}
