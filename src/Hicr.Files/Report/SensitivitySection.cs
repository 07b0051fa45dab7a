using Hicr.Engine.Inference.Curves;
using Hicr.Engine.Inference.Sensitivity;
using Hicr.Files.Figures;
using Hicr.Files.Output;
using static Hicr.Files.Report.Words;

namespace Hicr.Files.Report;

/// <summary>
/// What the decontaminated curves would be if the risks were tied in a way that the model cannot see.
/// </summary>
internal static class SensitivitySection
{
    private const int PrimaryRisk = 0;

    // The tie that the headline quotes, or else the one nearest to it.
    private const double ModerateTau = 0.25;

    /// <summary>Null if there is only one risk.</summary>
    public static Html? Write(ReportContent content)
    {
        if (content.Data.Risks.Count == 1)
            return null;

        var html = new Html("sensitivity", "If the risks are tied");
        html.Paragraph(Introduction(content));
        html.Paragraph(content.Unquotable);
        html.Paragraph(Headline(content), Bounds(content));
        html.Paragraph(content.Sensitivity.Splits.Select(split => GroupOrder(content.Labels, split)));
        html.Figure(SensitivityFigure.Draw(content.Sensitivity, content.Labels, content.TimeAxis));
        return html.Table(RiskTable(content));
    }

    /// <summary>How far a moderate tie moves the report's main number. Null if no tie was assumed.</summary>
    public static string? Headline(ReportContent content)
    {
        var (taus, everybody, _) = content.Sensitivity;
        if (taus.Count == 1)
            return null;

        var (tau, survival) = taus.Zip(everybody.Survival)
            .Where(tie => tie.First != 0)
            .MinBy(tie => Math.Abs(tie.First - ModerateTau));
        var time = QuotedTime.FindIndex(everybody.Group);
        var withoutTie = 1 - everybody.Group.Fitted[CurveKind.DecontaminatedSurvival, PrimaryRisk, time];
        var withTie = 1 - survival[PrimaryRisk][time].Value;
        return $"With a tie of {Tau(tau)}, which fits the data just as well, the decontaminated chance of "
            + $"{content.Labels.Primary} by {When(content.Labels, everybody, time)} would be "
            + $"{Percent(withTie)} in place of {Percent(withoutTie)}.";
    }

    private static IEnumerable<string> Introduction(ReportContent content)
    {
        yield return "People who are prone to one risk may be prone to the others too, in ways that the model misses.";
        yield return "No data can show how far.";
        if (!content.HasClasses)
        {
            yield return "Ties of a given strength can be assumed only in a model with classes, "
                + "so here are just the bounds that hold whatever the tie.";
            yield break;
        }

        yield return "So the curves are given for several strengths of a tie within each class (a Frank copula).";
        yield return "The strength is Kendall's τ between a person's event times: 0 is the rest of this report, "
            + "and above 0 those who met another risk early would have met this one early too.";
    }

    private static string Bounds(ReportContent content)
    {
        var everybody = content.Sensitivity.Everybody;
        var time = QuotedTime.FindIndex(everybody.Group);
        return $"Whatever the tie, the decontaminated chance of {content.Labels.Primary} by "
            + $"{When(content.Labels, everybody, time)} is within {RiskRange(everybody, time)} (Peterson's bounds).";
    }

    /// <summary>Whether a tie could make a split's first and last group change places.</summary>
    private static string? GroupOrder(Labels labels, TiedSplit split)
    {
        if (split.Groups is not [{ Calculator: { } ofFirst } first, .., { Calculator: { } ofLast } last])
            return null;

        var time = Math.Min(QuotedTime.FindIndex(first.Group), QuotedTime.FindIndex(last.Group));
        double Difference(double tau) =>
            ofFirst.Survival(tau, PrimaryRisk, time) - ofLast.Survival(tau, PrimaryRisk, time);

        var (higher, lower) = Difference(0) < 0 ? (first, last) : (last, first);
        var order =
            $"At {When(labels, first, time)} the decontaminated risk is higher in "
            + $"“{labels.Group(split.Column, higher.Group.Label)}” "
            + $"than in “{labels.Group(split.Column, lower.Group.Label)}”.";
        var reversal = TippingPoint.Find(Difference) is { } tipping
            ? $"Their order would reverse at {Tau(tipping)}."
            : $"No tie from {Tau(-FrankCopula.MaxTau)} to {FrankCopula.MaxTau} reverses their order.";
        return $"{order} {reversal}";
    }

    private static CaptionedTable RiskTable(ReportContent content)
    {
        var (taus, everybody, splits) = content.Sensitivity;
        var time = QuotedTime.FindIndex(everybody.Group);
        List<string[]> rows = [Row("everybody", everybody)];
        foreach (var split in splits)
            rows.AddRange(split.Groups.Select(tied => Row(content.Labels.Group(split.Column, tied.Group.Label), tied)));

        return new CaptionedTable(
            $"The decontaminated chance of {content.Labels.Primary} by "
                + $"{When(content.Labels, everybody, time)}, with 95% intervals. "
                + $"{SensitivityTable.FileName} has the survival from every risk at every time.",
            ["group", .. taus.Select(Tau), "any tie"],
            rows
        );

        string[] Row(string name, TiedGroup tied)
        {
            var risks = tied.Survival.Select(survival => Percent(survival[PrimaryRisk][time].Complement()));
            return [name, .. risks, RiskRange(tied, time)];
        }
    }

    private static string RiskRange(TiedGroup tied, int time)
    {
        var least = 1 - GroupSensitivity.BestCase(tied.Group.Fitted, PrimaryRisk, time);
        var most = 1 - GroupSensitivity.WorstCase(tied.Group.Fitted, time);
        return $"{Percent(least)} to {Percent(most)}";
    }

    private static string When(Labels labels, TiedGroup tied, int time) => labels.When(tied.Group.Fitted.Times[time]);
}
