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
        if (named.Count == 0)
            TellOfLabelledZero(censored.Except(plain), notices);
        CensoringReasons.Warn(column, outcomes, censored, suspects: IsNamedForIt(column) ? [] : plain, notices);
        return censored;
    }

    /// <summary>Whether the column is called censored, alive or the like, so that its 1 may mean no event.</summary>
    public static bool IsNamedForIt(Column column) => NameOfCensoring().IsMatch(column.Name);

    private static HashSet<Category> FindPlain(Column column, Categories outcomes, Category[] plain)
    {
        Category[] reasons = [.. outcomes.Values.Where(value => Reasons.Contains(Normalise(value.Label)))];

        // The code 0 means censored whatever its label, unless the labels say that another code does.
        var zero = outcomes.Values.FirstOrDefault(value => value.Number == 0 && !plain.Contains(value));
        if (zero is not null && plain.Length > 0 && !reasons.Contains(zero))
            throw Contradiction(column, outcomes, zero, plain[0]);
        if (zero is not null)
            plain = [.. plain, zero];

        if (IsNamedForIt(column))
            RefuseAmbiguousNo(column, outcomes, plain);
        if (plain.Length == 0)
            throw NothingPlain(column, outcomes);
        return [.. plain, .. reasons];
    }

    /// <summary>pandas numbers categories from 0 by alphabet, which makes 0 "cancer" and 1 "censored".</summary>
    private static InputException Contradiction(Column column, Categories outcomes, Category zero, Category plain) =>
        column.Fault(
            $"has the code 0 for {Wording.Quote(zero.Label)}, but {Wording.Quote(plain.Label)} reads like censored. "
                + $"{ListValues(outcomes)} Name those that mean censored with --censored."
        );

    private static void TellOfLabelledZero(IEnumerable<Category> censoredWithoutPlainWord, Notices notices)
    {
        if (censoredWithoutPlainWord.FirstOrDefault(value => value.Number == 0) is not { } zero)
            return;
        var message = $"Outcome {Wording.Quote(zero.Label)} counts as censored, since its code is 0.";
        if (WordForEvent().IsMatch(zero.Label) && !Negation().IsMatch(zero.Label))
            notices.Warn(DoubtCodes.CensoringReason, $"{message} If it is an event, say otherwise with --censored.");
        else
            notices.Note(message);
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
        var ambiguous = Array.Find(plain, value => IsNoOrBareZero(value, outcomes));
        if (ambiguous is not null)
        {
            throw column.Fault(
                $"has a name by which {Wording.Quote(ambiguous.Label)} could mean either censored or an event. "
                    + $"{ListValues(outcomes)} Name the one that means censored with --censored."
            );
        }
    }

    private static bool IsNoOrBareZero(Category value, Categories outcomes) =>
        WordsForNo.Contains(Normalise(value.Label)) || !PlainlyMeansCensored(value.Label, outcomes);

    private static InputException NothingPlain(Column column, Categories outcomes)
    {
        var first = outcomes.Values[0];
        var example = first.Number is { } code ? NumberText.Label(code) : "VALUE";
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
        $"Its values are {Wording.List(outcomes.Values.Select(WithCode), MostValuesListed)}.";

    private static string WithCode(Category value) =>
        value.IsLabelled ? $"{value.Number} {Wording.Quote(value.Label)}" : Wording.Quote(value.Label);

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

    [GeneratedRegex(
        @"\b(dead|deaths?|died|deceased|cancer|relapsed?|recurrence|failed|failure|event|yes)\b",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture
    )]
    private static partial Regex WordForEvent();

    [GeneratedRegex(@"\b(no|not|without|free|alive)\b", RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture)]
    private static partial Regex Negation();
}
