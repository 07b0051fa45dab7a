using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using System.Numerics;
using Hicr.Engine;

namespace Hicr.Cli.Options;

/// <summary>The kinds of value that options take, each with an error that a user can act on.</summary>
internal static class OptionKinds
{
    public static void AddAll(Command command, params Option[] options)
    {
        foreach (var option in options)
            command.Add(option);
    }

    public static Option<T> Number<T>(string name, string description, T standard)
        where T : struct, INumber<T> =>
        new(name)
        {
            Description = description,
            HelpName = "N",
            DefaultValueFactory = _ => standard,
            CustomParser = result => Parse<T>(name, result),
        };

    public static Option<T?> Optional<T>(string name, string description)
        where T : struct, INumber<T> =>
        new(name)
        {
            Description = description,
            HelpName = "N",
            CustomParser = result => Parse<T>(name, result),
        };

    public static Option<string> Text(string name, string helpName, string description) =>
        new(name) { Description = description, HelpName = helpName };

    /// <summary>An option whose value is one of an enum's names, or a list of them.</summary>
    public static Option<string> Choice<T>(string name, string description)
        where T : struct, Enum => Text(name, string.Join('|', Enum.GetValues<T>().Select(Names.Spell)), description);

    public static string[] List(string text) =>
        text.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    public static T Named<T>(string option, string text)
        where T : struct, Enum =>
        Enum.GetValues<T>()
            .Where(value => Names.Spell(value).Equals(text, StringComparison.OrdinalIgnoreCase))
            .ToArray()
            is [var found]
            ? found
            : throw new InputException(
                $"{option} takes {string.Join(" or ", Enum.GetValues<T>().Select(Names.Spell))}, not '{text}'."
            );

    /// <summary>Lists and ranges such as 1-4,6,8, in rising order and without repeats.</summary>
    public static int[] Ranges(string option, string text) =>
        [
            .. List(text)
                .SelectMany(part =>
                {
                    var ends = Array.ConvertAll(part.Split('-', ':'), end =>
                        ushort.TryParse(end, CultureInfo.InvariantCulture, out var value) ? value : -1
                    );
                    return ends is [>= 0] or [>= 0, >= 0] && ends[0] <= ends[^1]
                        ? Enumerable.Range(ends[0], ends[^1] - ends[0] + 1)
                        : throw new InputException(
                            $"{option} takes small whole numbers and rising ranges such as 1-4,6,8, not '{part}'."
                        );
                })
                .Distinct()
                .Order(),
        ];

    public static double[] Times(string list)
    {
        double[] times =
        [
            .. List(list)
                .Select(text =>
                    double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var time)
                    && time is >= 0 and < 1e100
                        ? time + 0
                        : throw new InputException($"--times takes numbers from 0 up, such as 1,5,10, not '{text}'.")
                )
                .Distinct(),
        ];
        return times.Length > 0 ? times : throw new InputException("--times needs at least one time, such as 1,5,10.");
    }

    private static T Parse<T>(string name, ArgumentResult result)
        where T : struct, INumber<T>
    {
        var isWhole = typeof(T) != typeof(double);
        if (
            T.TryParse(
                result.Tokens[0].Value,
                isWhole ? NumberStyles.Integer : NumberStyles.Float,
                CultureInfo.InvariantCulture,
                out var value
            ) && T.IsFinite(value)
        )
            return value;
        result.AddError($"{name} takes a {(isWhole ? "whole " : "")}number, not '{result.Tokens[0].Value}'.");
        return default;
    }
}
