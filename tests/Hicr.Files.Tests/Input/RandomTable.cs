using System.Globalization;
using System.Text;

namespace Hicr.Files.Tests.Input;

/// <summary>A small cohort with awkward text in it, and the ways in which people might save it.</summary>
internal sealed class RandomTable
{
    private static readonly string[] Levels = ["café", "a,b", "x;y", "two words", "say \"hi\"", "=1+1"];
    private readonly Random random;

    public RandomTable(int seed)
    {
        random = new Random(seed);
        // The first time, with its one decimal, always shows the decimal mark.
        People =
        [
            .. Enumerable
                .Range(0, random.Next(20, 40))
                .Select(i => new Person(
                    i == 0 ? 0.5 : Math.Round(3000 * random.NextDouble(), random.Next(4)),
                    i < 3 ? i : random.Next(3),
                    i > 5 && random.Next(10) == 0
                        ? null
                        : Math.Round(4000 * random.NextDouble() - 2000, random.Next(5)),
                    Levels[i % Levels.Length]
                )),
        ];
    }

    public Person[] People { get; }

    public byte[] Save()
    {
        var (separator, ending, mark) = (Pick(",", ";", "\t", "|", "  "), Pick("\n", "\r\n", "\r"), Pick(".", ","));
        var format = new NumberFormatInfo
        {
            NumberDecimalSeparator = mark,
            NumberGroupSeparator = Pick("", "", mark == "." ? "," : ".", "\u00a0", "'"),
        };
        var (isSpaced, quotesAll, padding, rowNames) = (
            separator == "  ",
            Pick(false, true),
            Pick("", " "),
            Pick("none", "named", "short")
        );
        var trailing = isSpaced || rowNames == "short" ? "" : Pick("", separator, separator + separator);
        List<string> lines =
        [
            .. Pick<string[]>([], [], ["A study"], ["Time, and event", ""], isSpaced ? [] : [$"sep={separator}"]),
        ];
        lines.Add(
            Line([
                .. rowNames == "named" ? [""] : (string[])[],
                Pick("time", "TIME"),
                Pick("event", "Event"),
                "x",
                "group",
            ])
        );
        foreach (var (i, person) in People.Index())
        {
            var x = person.X is { } value ? Number(value) : Pick("", "NA", ".", "#N/A", "NULL", "NaN");
            lines.Add(
                Line([
                    .. rowNames == "none" ? [] : (string[])[$"{i + 1}"],
                    Number(person.Time),
                    $"{person.Outcome}",
                    x,
                    person.Group,
                ])
            );
            if (random.Next(15) == 0)
                lines.Add(Pick("", " ", separator));
        }

        var encoding = Pick(
            new UTF8Encoding(false),
            Encoding.UTF8,
            Encoding.Unicode,
            Encoding.BigEndianUnicode,
            Encoding.Latin1
        );
        return [.. encoding.GetPreamble(), .. encoding.GetBytes(string.Join(ending, lines) + Pick("", ending))];

        string Number(double value) => value.ToString("#,0.####", format);

        string Line(string[] cells) =>
            string.Join(
                padding + separator + padding,
                cells.Select(cell =>
                    quotesAll || cell.Contains(separator[0]) || cell.Contains('"') || (isSpaced && cell == "")
                        ? $"\"{cell.Replace("\"", "\"\"")}\""
                        : cell
                )
            ) + trailing;
    }

    /// <summary>Cuts, repeats, overwrites or adds bytes in a few places.</summary>
    public byte[] Mangle(byte[] bytes)
    {
        for (var times = random.Next(1, 4); times > 0 && bytes.Length > 0; times--)
        {
            var at = random.Next(Pick(Math.Min(40, bytes.Length), bytes.Length));
            var end = Math.Min(bytes.Length, at + Pick(1, 1, 5, 60));
            bytes = random.Next(5) switch
            {
                0 => bytes[..at],
                1 => [.. bytes[..at], .. bytes[end..]],
                2 => [.. bytes[..end], .. bytes[at..]],
                3 => [.. bytes[..at], (byte)random.Next(256), .. bytes[(at + 1)..]],
                _ =>
                [
                    .. bytes[..at],
                    .. Encoding.UTF8.GetBytes(Pick("\"", ",", ";", "\n", "-", ".", "e308", "e-320", "\\\"", " ", "\0")),
                    .. bytes[at..],
                ],
            };
        }

        return bytes;
    }

    public T Pick<T>(params T[] choices) => choices[random.Next(choices.Length)];

    internal sealed record Person(double Time, int Outcome, double? X, string Group);
}
