using System.CommandLine;
using System.Globalization;
using Hicr.Cli.Display;
using Hicr.Engine;

namespace Hicr.Cli.Options;

/// <summary>Options that a variable can stand in for: --max-items is HICR_MAX_ITEMS.</summary>
internal static class Settings
{
    public static string? Setting(this ParseResult parsed, Option<string> option, Terminal terminal) =>
        parsed.GetValue(option) ?? Variable(option, terminal);

    public static bool Setting(this ParseResult parsed, Option<bool> option, Terminal terminal) =>
        parsed.GetValue(option)
        || Variable(option, terminal)?.ToLowerInvariant() switch
        {
            "1" or "true" => true,
            null or "0" or "false" => false,
            _ => throw new InputException($"{NameOf(option)} takes true or false."),
        };

    public static int Setting(
        this ParseResult parsed,
        Option<string> option,
        Terminal terminal,
        int standard,
        int most
    ) =>
        parsed.Setting(option, terminal) is not { } text ? standard
        : int.TryParse(text, CultureInfo.InvariantCulture, out var value) && value >= 1 && value <= most ? value
        : throw new InputException($"{option.Name} takes a number from 1 to {most}, not '{text}'.");

    private static string NameOf(Option option) => $"HICR_{option.Name[2..].Replace('-', '_').ToUpperInvariant()}";

    private static string? Variable(Option option, Terminal terminal) =>
        terminal.Variable(NameOf(option)) is { Length: > 0 } value ? value : null;
}
