using System.Text.RegularExpressions;
using Hicr.Engine;
using Hicr.Files.Input.Columns;
using Hicr.Files.Input.Doubts;

namespace Hicr.Files.Input.Meaning;

/// <summary>
/// Decides which outcomes mean censored. Where that is not plain it refuses, since a wrong guess would turn the
/// analysis inside out.
/// </summary>
internal static partial class Censoring
{
    private const int MostValuesListed = 20;

    // The words in these lists are in the form that Normalise gives.
    private static readonly string[] PlainWords =
    [
        "FALSE",
        "NO",
        "NONE",
        "CENSORED",
        "CENSOR",
        "CENS",
        "CENSORING",
        "RIGHTCENSORED",
        "ALIVE",
        "NOEVENT",
        "EVENTFREE",
    ];

    // These count as censored beside a plain word, but are not enough by themselves.
    private static readonly string[] Reasons =
    [
        "LOSTTOFOLLOWUP",
        "LOSSTOFOLLOWUP",
        "LTFU",
        "ENDOFSTUDY",
        "ENDOFFOLLOWUP",
    ];

    private static readonly string[] WordsForNo = ["0", "FALSE", "NO", "F", "N"];

    /// <summary>The outcomes that mean censored: those named by --censored, or else those that plainly do.</summary>
    public static HashSet<Category> Find(
        Column column,
        Categories outcomes,
        IReadOnlyList<string> named,
        Notices notices
    )
    {
        Category[] plain = [.. outcomes.Values.Where(value => PlainlyMeansCensored(value.Label, outcomes))];
        var censored = named.Count > 0 ? FindNamed(column, outcomes, named) : FindPlain(column, outcomes, plain);
        CensoringReasons.Warn(column, outcomes, censored, suspects: IsNamedForIt(column) ? [] : plain, notices);
        return censored;
    }

    /// <summary>Whether the column is called censored, alive or the like, so that its 1 may mean no event.</summary>
    public static bool IsNamedForIt(Column column) => NameOfCensoring().IsMatch(column.Name);

    private static HashSet<Category> FindPlain(Column column, Categories outcomes, Category[] plain)
    {
        if (IsNamedForIt(column))
            RefuseAmbiguousNo(column, outcomes, plain);
        if (plain.Length == 0)
            throw NothingPlain(column, outcomes);

        var reasons = outcomes.Values.Where(value => Reasons.Contains(Normalise(value.Label)));
        return [.. plain, .. reasons];
    }

    private static HashSet<Category> FindNamed(Column column, Categories outcomes, IReadOnlyList<string> named)
    {
        // "--censored none" says that nobody is censored, unless None is one of the outcomes.
        var saysNone = named.Count == 1 && Wording.Fold(named[0]) == "NONE";
        var censored = new HashSet<Category>();
        foreach (var word in named)
        {
            var values = outcomes.Named(word);
            if (values.Length == 0 && !saysNone)
                throw column.Fault($"has no value {Wording.Quote(word)} (--censored). {ListValues(outcomes)}");
            censored.UnionWith(values);
        }

        return censored;
    }

    /// <summary>In CDISC's column CNSR, 0 is an event. In other columns with such names, 0 is censored.</summary>
    private static void RefuseAmbiguousNo(Column column, Categories outcomes, Category[] plain)
    {
        var ambiguous = Array.Find(plain, value => WordsForNo.Contains(Normalise(value.Label)));
        if (ambiguous is not null)
        {
            throw column.Fault(
                $"has a name by which {Wording.Quote(ambiguous.Label)} could mean either censored or an event. "
                    + $"{ListValues(outcomes)} Name the one that means censored with --censored."
            );
        }
    }

    private static InputException NothingPlain(Column column, Categories outcomes)
    {
        var first = outcomes.Values[0];
        var example = first.Number is null ? "VALUE" : first.Label;
        var problem =
            $"has no value that plainly means censored. {ListValues(outcomes)} Name the one that does, as in "
            + $"--censored {example}, or say --censored none if everybody had an event.";
        if (column.MissingCells > 0)
        {
            var blankRows = Wording.Count(column.MissingCells, "row");
            problem += $" If the {blankRows} without a value are the censored ones, say --censored NA.";
        }

        return column.Fault(problem);
    }

    private static string ListValues(Categories outcomes) =>
        $"Its values are {Wording.Quotes(outcomes.Labels, MostValuesListed)}.";

    private static bool PlainlyMeansCensored(string label, Categories outcomes)
    {
        var word = Normalise(label);

        // A single letter means no only if the one other value is the letter for yes.
        if (word == "F")
            return outcomes.Values.All(value => Normalise(value.Label) is "F" or "T");
        if (word == "N")
            return outcomes.Values.All(value => Normalise(value.Label) is "N" or "Y");
        return label == "0" || PlainWords.Contains(word);
    }

    /// <summary>The label's letters and digits, in capitals.</summary>
    private static string Normalise(string label) =>
        string.Concat(label.Where(char.IsLetterOrDigit)).ToUpperInvariant();

    [GeneratedRegex(
        @"cnsr|censor|(^|[^a-z])(cens|alive|survived)($|[^a-z])",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture
    )]
    private static partial Regex NameOfCensoring();
}
