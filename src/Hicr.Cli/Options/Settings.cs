using System.CommandLine;
using System.Globalization;
using Hicr.Cli.Display;
using Hicr.Engine;

namespace Hicr.Cli.Options;

/// <summary>Reads options that an environment variable can stand in for: HICR_MAX_ITEMS for --max-items.</summary>
internal static class Settings
{
    /// <summary>The option's text, or else its variable's; null if there is neither.</summary>
    public static string? Setting(this ParseResult parsed, Option<string> option, Terminal terminal) =>
        parsed.GetValue(option) ?? Variable(option, terminal);

    /// <summary>Whether the flag is given, or its variable is true.</summary>
    public static bool Setting(this ParseResult parsed, Option<bool> option, Terminal terminal)
    {
        if (parsed.GetValue(option))
            return true;
        return Variable(option, terminal)?.ToLowerInvariant() switch
        {
            "1" or "true" => true,
            null or "0" or "false" => false,
            _ => throw new InputException($"{VariableName(option)} takes true or false."),
        };
    }

    /// <summary>A whole number from 1 to <paramref name="most"/>, from the option or else its variable.</summary>
    public static int Setting(
        this ParseResult parsed,
        Option<string> option,
        Terminal terminal,
        int defaultValue,
        int most
    )
    {
        var text = parsed.Setting(option, terminal);
        if (text is null)
            return defaultValue;
        if (!int.TryParse(text, CultureInfo.InvariantCulture, out var value) || value < 1 || value > most)
            throw new InputException($"{option.Name} takes a number from 1 to {most}, not '{text}'.");
        return value;
    }

    private static string VariableName(Option option) =>
        $"HICR_{option.Name.TrimStart('-').Replace('-', '_').ToUpperInvariant()}";

    /// <summary>The value of the option's variable. An empty one counts as not set.</summary>
    private static string? Variable(Option option, Terminal terminal)
    {
        var value = terminal.Variable(VariableName(option));
        return string.IsNullOrEmpty(value) ? null : value;
    }
}
