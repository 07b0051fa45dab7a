using System.Text.RegularExpressions;
using Hicr.Files.Input.Columns;
using Hicr.Files.Input.Meaning;

namespace Hicr.Files.Input.Doubts;

/// <summary>A covariate that was not known when follow-up began, and gives away how or when it ended.</summary>
/// <param name="Evidence">What shows it, in words that follow the column's name.</param>
/// <param name="IsExact">Whether it is just the outcome again.</param>
/// <param name="Advice">A sentence on what it may be good for, or null.</param>
/// <param name="Remedy">The option which that names.</param>
internal sealed record Leak(string Evidence, bool IsExact = false, string? Advice = null, Remedy? Remedy = null);

/// <summary>Keeps the outcome from leaking in as a covariate.</summary>
internal static partial class Leaks
{
    private const string Rule = "A covariate must be known when follow-up starts.";

    /// <summary>
    /// The covariates to leave out. One that the user named stays with a warning, unless it is a copy.
    /// </summary>
    /// <param name="covariates">The candidates.</param>
    /// <param name="isNumber">Whether one is used as numbers.</param>
    /// <param name="isNamed">Whether an option names it.</param>
    /// <param name="sample">The follow-up.</param>
    /// <param name="outcomes">The outcome's column and values.</param>
    /// <param name="notices">Gets the warnings.</param>
    public static Dictionary<Column, string> Find(
        IReadOnlyList<Column> covariates,
        Func<Column, bool> isNumber,
        Func<Column, bool> isNamed,
        FollowUpSample sample,
        Outcomes outcomes,
        Notices notices
    )
    {
        var leaks = Search(covariates, isNumber, sample, outcomes);
        Dictionary<Column, string> leftOut = [];
        foreach (var column in covariates)
        {
            if (!leaks.TryGetValue(column, out var leak))
            {
                WarnOfName(column, isNamed(column), notices);
            }
            else if (isNamed(column))
            {
                WarnOrRefuse(column, leak, notices);
            }
            else
            {
                leftOut[column] = $"it {leak.Evidence}";
                var message = $"Column {column.QuotedName} is not used as a covariate: it {leak.Evidence}. {Rule}";
                notices.Warn(
                    DoubtCodes.LeakLeftOut,
                    $"{message} {leak.Advice}".TrimEnd(),
                    remedies: leak.Remedy is null ? [] : [leak.Remedy]
                );
            }
        }

        return leftOut;
    }

    private static Dictionary<Column, Leak> Search(
        IReadOnlyList<Column> covariates,
        Func<Column, bool> isNumber,
        FollowUpSample sample,
        Outcomes outcomes
    )
    {
        var times = new TimeSample(sample);
        var alone = new TimeLeaks(times);
        Dictionary<Column, Leak> leaks = [];
        List<(Column Column, double[] Values)> numbers = [];
        foreach (var column in covariates)
        {
            var values = sample.Values(column);
            var leak = OutcomeLeaks.Find(column, values, sample, outcomes);
            leak ??= isNumber(column) ? alone.FindInNumbers(column, values) : alone.FindInLevels(values);
            if (leak is not null)
                leaks[column] = leak;
            else if (isNumber(column))
                numbers.Add((column, values));
        }

        var inPairs = new PairLeaks(times);
        foreach (var (column, values) in numbers)
        {
            var others = numbers.FindAll(other => other.Column != column && !leaks.ContainsKey(other.Column));
            if (inPairs.Find(values, others) is { } leak)
                leaks[column] = leak;
        }

        return leaks;
    }

    private static void WarnOrRefuse(Column column, Leak leak, Notices notices)
    {
        var problem = $"{leak.Evidence}. {Rule}";
        if (leak.IsExact)
            throw column.Fault($"{problem} Leave it out.");
        var remedy = new Remedy("--exclude", column.Name);
        var advice = $"Unless it is, add {remedy}. {leak.Advice}".TrimEnd();
        notices.Warn(DoubtCodes.Leak, $"Column {column.QuotedName} {problem} {advice}", remedies: remedy);
    }

    /// <summary>
    /// The values may show too little, as of an age at exit without the age at entry. A name is no proof.
    /// </summary>
    private static void WarnOfName(Column column, bool isNamed, Notices notices)
    {
        var words = WordBreak().Replace(column.Name, " ");
        if (isNamed || !NameOfOutcome().IsMatch(words) || NameOfThePast().IsMatch(words))
            return;
        var remedy = new Remedy("--exclude", column.Name);
        notices.Warn(
            DoubtCodes.Leak,
            $"Column {column.QuotedName} is used as a covariate, but is named like something that follow-up showed. "
                + $"{Rule} Unless it is, add {remedy}.",
            remedies: remedy
        );
    }

    [GeneratedRegex(@"[^\p{L}]+|(?<=\p{Ll})(?=\p{Lu})")]
    private static partial Regex WordBreak();

    [GeneratedRegex(
        @"\b(dead|death|died|deceased|exit|censor(ed|ing)?|futime|follow ?up|vital status|last (seen|contact|visit))\b"
            + @"|^ ?(status|event|outcome|relapsed?|recur|recurrence) ?$",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture
    )]
    private static partial Regex NameOfOutcome();

    [GeneratedRegex(
        @"\b(family|father|mother|parent\w*|[pm]aternal|sibling|spouse|partner|child|donor"
            + @"|history|hx|prior|previous|planned|anxiety|fear|predicted)\b",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture
    )]
    private static partial Regex NameOfThePast();
}
