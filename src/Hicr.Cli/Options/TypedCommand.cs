using System.CommandLine;
using System.CommandLine.Parsing;
using Hicr.Files.Input.Doubts;

namespace Hicr.Cli.Options;

/// <summary>
/// A command line as it was typed, to be shown. It leaves out where and how the work ran, which changes no result and
/// may be private.
/// </summary>
internal static class TypedCommand
{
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

    // A remedy names all that these should be, where other options may be repeated.
    private static readonly string[] Replaced = ["--event", "--censored", "--from"];

    /// <summary>The command that repeats an analysis.</summary>
    public static string Repeat(ParseResult parsed) => Build(parsed, parsed.CommandResult.Command.Name, []);

    /// <summary>The fit of the same table, with its doubts mended.</summary>
    public static string MendedFit(ParseResult parsed, IEnumerable<Remedy> remedies)
    {
        List<Remedy> merged = [];
        foreach (var same in remedies.GroupBy(remedy => remedy.Option))
            merged.Add(new Remedy(same.Key, [.. same.SelectMany(remedy => remedy.Items).Distinct()]));
        return Build(parsed, "fit", merged);
    }

    private static string Build(ParseResult parsed, string name, List<Remedy> remedies)
    {
        var command = parsed.CommandResult;
        List<string> words = ["hicr", name];
        foreach (var argument in command.Children.OfType<ArgumentResult>())
            words.AddRange(argument.Tokens.Select(token => Shell.Quote(token.Value)));

        var replaced = Replaced.Intersect(remedies.Select(remedy => remedy.Option));
        foreach (var given in command.Children.OfType<OptionResult>().Where(IsShown))
        {
            var option = given.Option.Name;
            if (given.Tokens.Count == 0)
                words.Add(option);
            else if (!replaced.Contains(option))
                words.AddRange(given.Tokens.Select(token => $"{option} {Shell.Quote(token.Value)}"));
        }

        return string.Join(' ', [.. words, .. remedies.Select(remedy => $"{remedy}")]);
    }

    private static bool IsShown(OptionResult given)
    {
        var name = given.Option.Name;
        var wasTyped = !given.Implicit;
        var mayBeSecret = name.Contains("token", StringComparison.Ordinal);
        return wasTyped && !mayBeSecret && !LeftOut.Contains(name);
    }
}
