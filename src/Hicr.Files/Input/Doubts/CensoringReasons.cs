using System.Text.RegularExpressions;
using Hicr.Files.Input.Columns;
using Hicr.Files.Input.Meaning;

namespace Hicr.Files.Input.Doubts;

/// <summary>Warns of outcomes that count as risks, but read like reasons for which follow-up ended.</summary>
internal static partial class CensoringReasons
{
    /// <param name="column">The outcome.</param>
    /// <param name="outcomes">Its values.</param>
    /// <param name="censored">Those that mean censored.</param>
    /// <param name="suspects">Any that are already known to look like it.</param>
    /// <param name="notices">Gets the warning.</param>
    public static void Warn(
        Column column,
        Categories outcomes,
        HashSet<Category> censored,
        IEnumerable<Category> suspects,
        Notices notices
    )
    {
        List<Category> risks = [.. outcomes.Values.Where(value => !censored.Contains(value))];

        // In CDISC's column CNSR, 0 is the event, and each positive number is a reason for censoring.
        var isCnsr = Censoring.IsNamedForIt(column) && risks.Exists(value => value.Number == 0);
        var reasons = risks.FindAll(value =>
            suspects.Contains(value) || ReadsLikeOne(value.Label) || (isCnsr && value.Number > 0)
        );
        if (reasons.Count == 0)
            return;
        if (reasons.Count == risks.Count)
        {
            var only = Wording.Quotes(reasons.Select(value => value.Label));
            notices.Warn(
                DoubtCodes.CensoringReason,
                $"Outcome {only} counts as a risk, since --censored does not name it."
            );
            return;
        }

        var all = outcomes.Values.Where(value => censored.Contains(value) || reasons.Contains(value));
        var remedy = new Remedy("--censored", [.. all.Select(value => value.Label)]);
        var names = Wording.Quotes(reasons.Select(value => value.Label));
        var finding =
            reasons.Count == 1
                ? $"Outcome {names} counts as a risk, but looks like a reason for censoring."
                : $"Outcomes {names} count as risks, but look like reasons for censoring.";
        notices.Warn(DoubtCodes.CensoringReason, $"{finding} If so, say {remedy}.", remedies: remedy);
    }

    private static bool ReadsLikeOne(string label)
    {
        var words = NotALetter().Replace(label, " ").Trim();
        return Reason().IsMatch(words) && !RealEvent().IsMatch(words);
    }

    [GeneratedRegex(@"[^\p{L}]+")]
    private static partial Regex NotALetter();

    // "Lost" alone is a person. A graft or an implant that is lost is an event.
    [GeneratedRegex(
        @"\b(alive|living|surviv(ed|or|ing)|censor\w*|withdr[ae]w\w*|consent|(e|out ?)migrat\w*|moved|relocated|abroad"
            + @"|left (the )?(study|country|area|region|cohort)|transferred|transfer out|drop(ped)? ?outs?|ongoing"
            + @"|disenrol\w*|(study|trial|site) terminat\w*|sponsor|(physician|investigator)( s)? decision"
            + @"|administrative\w*|end of (the )?(study|trial|follow\w*|observation)"
            + @"|(study|trial) (end\w*|clos\w*|complet\w*)"
            + @"|completed (the )?(study|trial|follow\w*)|still|no evidence|disease free|in remission|ltfu?|lfu|awd|ned"
            + @"|(lost|loss) (to|of|from)? ?(follow\w*|fu|contact|view|sight))\b|^(lost|completed?)$|^losttofollow",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture
    )]
    private static partial Regex Reason();

    [GeneratedRegex(
        @"\b(dead|death|died|deceased|not alive|non ?surviv\w*|not surviv\w*|birth|born|discharged?)\b",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture
    )]
    private static partial Regex RealEvent();
}
