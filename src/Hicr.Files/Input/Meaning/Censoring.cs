using System.Text.RegularExpressions;
using Hicr.Files.Input.Columns;

namespace Hicr.Files.Input.Meaning;

/// <summary>Decides which outcomes mean censored. Where that is not plain it refuses: a wrong guess would turn the analysis inside out.</summary>
internal static partial class Censoring
{
    public static HashSet<Category> Find(
        Column column,
        Categories outcomes,
        IReadOnlyList<string> named,
        List<string> notices
    )
    {
        var found = Wording.Quotes(outcomes.Labels, 20);
        HashSet<Category> plain = [.. outcomes.Values.Where(value => IsPlain(value.Label, outcomes))];
        if (named.Count > 0)
        {
            HashSet<Category> censored =
                named is [var only] && Wording.Fold(only) == "NONE"
                    ? [.. outcomes.Named(only)]
                    :
                    [
                        .. named.SelectMany(word =>
                            outcomes.Named(word) is { Length: > 0 } values
                                ? values
                                : throw column.Fault(
                                    $"has no value {Wording.Quote(word)} (--censored). Its values are {found}."
                                )
                        ),
                    ];
            foreach (var value in plain.Except(censored).Where(_ => !NameOfCensoring().IsMatch(column.Name)))
                notices.Add(
                    $"warning: Outcome {Wording.Quote(value.Label)} counts as a risk, since --censored does not name it."
                );
            return censored;
        }

        // In CDISC's CNSR, 1 is censored; in other columns with such names, 0 is.
        if (
            NameOfCensoring().IsMatch(column.Name)
            && plain.FirstOrDefault(value => Letters(value.Label) is "0" or "FALSE" or "NO" or "F" or "N")
                is { } negative
        )
        {
            throw column.Fault(
                $"has a name by which {Wording.Quote(negative.Label)} could mean either censored or an event. Its values are {found}. "
                    + "Name the one that means censored with --censored."
            );
        }

        if (plain.Count == 0)
        {
            throw column.Fault(
                $"has no value that plainly means censored. Its values are {found}. Name the one that does, as in "
                    + $"--censored {(outcomes.Values[0].Number is null ? "VALUE" : outcomes.Values[0].Label)}, or say --censored none if everybody had an event."
                    + (
                        column.MissingCells > 0
                            ? $" If the {Wording.Count(column.MissingCells, "row")} without a value are the censored ones, say --censored NA."
                            : ""
                    )
            );
        }

        return
        [
            .. plain,
            .. outcomes.Values.Where(value =>
                Letters(value.Label)
                    is "LOSTTOFOLLOWUP"
                        or "LOSSTOFOLLOWUP"
                        or "LTFU"
                        or "ENDOFSTUDY"
                        or "ENDOFFOLLOWUP"
            ),
        ];
    }

    private static bool IsPlain(string label, Categories outcomes) =>
        label == "0"
        || Letters(label) switch
        {
            "FALSE"
            or "NO"
            or "NONE"
            or "CENSORED"
            or "CENSOR"
            or "CENS"
            or "CENSORING"
            or "RIGHTCENSORED"
            or "ALIVE"
            or "NOEVENT"
            or "EVENTFREE" => true,
            "F" => outcomes.Values.All(value => Letters(value.Label) is "F" or "T"),
            "N" => outcomes.Values.All(value => Letters(value.Label) is "N" or "Y"),
            _ => false,
        };

    private static string Letters(string label) => string.Concat(label.Where(char.IsLetterOrDigit)).ToUpperInvariant();

    [GeneratedRegex(
        @"cnsr|censor|(^|[^a-z])(cens|alive|survived)($|[^a-z])",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture
    )]
    private static partial Regex NameOfCensoring();
}
