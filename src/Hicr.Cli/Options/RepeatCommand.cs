using System.CommandLine;
using System.CommandLine.Parsing;

namespace Hicr.Cli.Options;

/// <summary>
/// The command line that repeats an analysis, for the report. It leaves out where and how the work ran, which changes
/// no result and may be private.
/// </summary>
internal static class RepeatCommand
{
    private const string PunctuationThatNeedsNoQuotes = "-_.,/:=+";

    private static readonly string[] LeftOut =
    [
        "--out",
        "--threads",
        "--quiet",
        "--json",
        "--overwrite",
        "--server",
        "--ca",
        "--detach",
    ];

    public static string Build(ParseResult parsed)
    {
        var command = parsed.CommandResult;
        List<string> words = ["hicr", command.Command.Name];
        foreach (var argument in command.Children.OfType<ArgumentResult>())
            words.AddRange(argument.Tokens.Select(token => Quote(token.Value)));

        foreach (var given in command.Children.OfType<OptionResult>().Where(IsShown))
        {
            var name = given.Option.Name;
            if (given.Tokens.Count == 0)
                words.Add(name);
            else
                words.AddRange(given.Tokens.Select(token => $"{name} {Quote(token.Value)}"));
        }

        return string.Join(' ', words);
    }

    private static bool IsShown(OptionResult given)
    {
        var name = given.Option.Name;
        var wasTyped = !given.Implicit;
        var mayBeSecret = name.Contains("token", StringComparison.Ordinal);
        return wasTyped && !mayBeSecret && !LeftOut.Contains(name);
    }

    private static string Quote(string text)
    {
        if (text.Length > 0 && text.All(NeedsNoQuotes))
            return text;

        // Double quotes work in every shell, Windows' too, unless a POSIX shell would change the text inside them.
        var changesInDoubleQuotes =
            text.AsSpan().ContainsAny("\"$`!") || text.EndsWith('\\') || text.Contains(@"\\", StringComparison.Ordinal);
        if (!changesInDoubleQuotes)
            return $"\"{text}\"";

        var escaped = text.Replace("'", @"'\''", StringComparison.Ordinal);
        return $"'{escaped}'";
    }

    private static bool NeedsNoQuotes(char letter) =>
        char.IsLetterOrDigit(letter) || PunctuationThatNeedsNoQuotes.Contains(letter);
}
