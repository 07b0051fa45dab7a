using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using System.Numerics;
using Hicr.Engine;
using Hicr.Files.Input.Tables;

namespace Hicr.Cli.Options;

/// <summary>
/// The kinds of value that options take: how each is declared, and how it is read, with an error that a user can act
/// on.
/// </summary>
internal static class OptionKinds
{
    // Far beyond any follow-up, and far from overflow.
    private const double TimeLimit = 1e100;

    public static void AddAll(Command command, params Option[] options)
    {
        foreach (var option in options)
            command.Add(option);
    }

    /// <summary>An option that takes a number, and has a default.</summary>
    public static Option<T> Number<T>(string name, string description, T defaultValue)
        where T : struct, INumber<T>
    {
        return new Option<T>(name)
        {
            Description = description,
            HelpName = "N",
            DefaultValueFactory = _ => defaultValue,
            CustomParser = result => ParseNumber<T>(name, result),
        };
    }

    /// <summary>An option that takes a number, and is null if it is not given.</summary>
    public static Option<T?> Optional<T>(string name, string description)
        where T : struct, INumber<T>
    {
        return new Option<T?>(name)
        {
            Description = description,
            HelpName = "N",
            CustomParser = result => ParseNumber<T>(name, result),
        };
    }

    /// <summary>An option that takes any text. The help shows <paramref name="helpName"/> in its place.</summary>
    public static Option<string> Text(string name, string helpName, string description) =>
        new(name) { Description = description, HelpName = helpName };

    /// <summary>An option that takes an enum's name, or a list of them. <see cref="Named"/> reads one.</summary>
    public static Option<string> Choice<T>(string name, string description)
        where T : struct, Enum => Text(name, string.Join('|', Spellings<T>()), description);

    /// <summary>
    /// An option that takes a list of a table's names or values, and may be given several times. <see cref="Items"/>
    /// reads it.
    /// </summary>
    public static Option<string[]> ItemList(string name, string helpName, string description) =>
        new(name) { Description = description, HelpName = helpName };

    /// <summary>The items of an <see cref="ItemList"/>. As in CSV, one that has a comma goes in quotes.</summary>
    public static string[] Items(ParseResult parsed, Option<string[]> option)
    {
        var items = new List<string>();
        foreach (var text in parsed.GetValue(option) ?? [])
        {
            var row = new Row();
            if (!new CellSplitter(',').TrySplit(text, row))
                throw new InputException($"{option.Name} has a quote that is not closed.");
            items.AddRange(row.Texts().Where(item => item.Length > 0));
        }

        return [.. items];
    }

    /// <summary>Splits a plain list at its commas.</summary>
    public static string[] List(string text) =>
        text.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    /// <summary>The enum's value with this name, in any letter case.</summary>
    public static T Named<T>(string option, string text)
        where T : struct, Enum
    {
        foreach (var value in Enum.GetValues<T>())
        {
            if (Names.Spell(value).Equals(text, StringComparison.OrdinalIgnoreCase))
                return value;
        }

        throw new InputException($"{option} takes {string.Join(" or ", Spellings<T>())}, not '{text}'.");
    }

    /// <summary>The numbers in a list such as 1-4,6,8, in rising order and without repeats.</summary>
    public static int[] Ranges(string option, string text)
    {
        var numbers = new SortedSet<int>();
        foreach (var part in List(text))
            numbers.UnionWith(Range(option, part));
        return [.. numbers];
    }

    /// <summary>The times in a list such as 1,5,10, in the order given and without repeats.</summary>
    public static double[] Times(string list)
    {
        double[] times = [.. List(list).Select(Time).Distinct()];
        if (times.Length == 0)
            throw new InputException("--times needs at least one time, such as 1,5,10.");
        return times;
    }

    /// <summary>The numbers in a list such as -0.25,0,0.25.</summary>
    public static List<double> Decimals(string option, string list)
    {
        List<double> numbers = [];
        foreach (var text in List(list))
        {
            if (!double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number))
                throw new InputException($"{option} takes numbers with a decimal point, not '{text}'.");
            numbers.Add(number);
        }
        return numbers;
    }

    private static IEnumerable<string> Spellings<T>()
        where T : struct, Enum => Enum.GetValues<T>().Select(Names.Spell);

    /// <summary>The numbers that one part of a list stands for: 6, 1-4, or 1:4 as in R.</summary>
    private static IEnumerable<int> Range(string option, string part)
    {
        var ends = part.Split('-', ':');
        var hasFirst = ushort.TryParse(ends[0], CultureInfo.InvariantCulture, out var first);
        var hasLast = ushort.TryParse(ends[^1], CultureInfo.InvariantCulture, out var last);
        if (ends.Length > 2 || !hasFirst || !hasLast || first > last)
        {
            throw new InputException(
                $"{option} takes small whole numbers and rising ranges such as 1-4,6,8, not '{part}'."
            );
        }

        return Enumerable.Range(first, last - first + 1);
    }

    private static double Time(string text)
    {
        var isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var time);
        if (!isNumber || time is not (>= 0 and < TimeLimit))
            throw new InputException($"--times takes numbers from 0 up, such as 1,5,10, not '{text}'.");

        // Adding 0 turns -0 into 0.
        return time + 0;
    }

    private static T ParseNumber<T>(string name, ArgumentResult result)
        where T : struct, INumber<T>
    {
        var text = result.Tokens[0].Value;
        var isWhole = typeof(T) != typeof(double);
        var style = isWhole ? NumberStyles.Integer : NumberStyles.Float;
        if (T.TryParse(text, style, CultureInfo.InvariantCulture, out var value) && T.IsFinite(value))
            return value;

        var expected = isWhole ? "a whole number" : "a number";
        result.AddError($"{name} takes {expected}, not '{text}'.");
        return default;
    }
}
