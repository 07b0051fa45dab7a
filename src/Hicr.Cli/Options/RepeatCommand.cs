using System.CommandLine;
using System.CommandLine.Parsing;

namespace Hicr.Cli.Options;

/// <summary>A command line to show in the report. It leaves out where and how the work ran, which changes no result and may be private.</summary>
internal static class RepeatCommand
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

    public static string Build(ParseResult parsed) =>
        string.Join(
            ' ',
            [
                "hicr",
                parsed.CommandResult.Command.Name,
                .. parsed
                    .CommandResult.Children.OfType<ArgumentResult>()
                    .SelectMany(argument => argument.Tokens)
                    .Select(Quote),
                .. parsed
                    .CommandResult.Children.OfType<OptionResult>()
                    .Where(given =>
                        !given.Implicit
                        && !LeftOut.Contains(given.Option.Name)
                        && !given.Option.Name.Contains("token", StringComparison.Ordinal)
                    )
                    .SelectMany(given =>
                        given.Tokens.Count == 0
                            ? [given.Option.Name]
                            : given.Tokens.Select(value => $"{given.Option.Name} {Quote(value)}")
                    ),
            ]
        );

    // Double quotes work in every shell, Windows' too, unless the text holds what a POSIX shell expands inside them.
    private static string Quote(Token token) =>
        token.Value switch
        {
            { Length: > 0 } text when text.All(letter => char.IsLetterOrDigit(letter) || "-_.,/:=+".Contains(letter)) =>
                text,
            var text
                when !text.AsSpan().ContainsAny("\"$`!")
                    && !text.EndsWith('\\')
                    && !text.Contains(@"\\", StringComparison.Ordinal) => $"\"{text}\"",
            var text => $"'{text.Replace("'", @"'\''", StringComparison.Ordinal)}'",
        };
}
