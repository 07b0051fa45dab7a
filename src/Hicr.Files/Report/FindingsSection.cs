using Hicr.Engine.Analyses.Results;
using Hicr.Engine.Analyses.Sweep;
using Hicr.Engine.Inference.Curves;
using Hicr.Engine.Inference.ErrorBars;
using Hicr.Engine.Models.Catalog;
using static Hicr.Files.Report.Words;

namespace Hicr.Files.Report;

/// <summary>What was found, in plain sentences, and the reasons to doubt it.</summary>
internal static class FindingsSection
{
    // Both follow from the failures measured in docs/validation.md.
    private const string ClassesMayBeFalse =
        "Classes also appear where a covariate's effect is curved or fades with time. Before taking them for groups "
        + "of people, see whether they survive adding a covariate's square, or a shorter follow-up.";

    private const string DependenceMayBeMissed =
        "Risks can be tied in ways that leave little or no trace in the data, such as a frailty that varies by "
        + "degrees. The decontaminated curves then keep most of Kaplan–Meier's bias, so a small gap does not show that there is none.";

    public static Html Write(ReportContent content)
    {
        var html = new Html("findings", "What was found").Paragraph(Structure(content), Decisiveness(content));
        if (content.Data.Risks.Count == 1)
        {
            html.Paragraph(
                "There is only one risk, so nothing competes with it, and the decontaminated curves are the crude ones.",
                Risks(content, content.Curves.Everybody)
            );
        }
        else
        {
            html.Paragraph(Verdict(content, content.Curves.Everybody), Risks(content, content.Curves.Everybody))
                .Paragraph(WidestGap(content));
            if (content is { HasClasses: true, Best.Classes: 1, Data.Covariates.Count: > 0 })
                html.Paragraph(
                    "With one class, any gap comes from the measured covariates: they bear on several risks, and Kaplan–Meier ignores them."
                );
        }

        if (content.Data.CensoringAsRisk)
            html.Paragraph(
                "As a sanity test, censoring was modelled as one more risk.",
                CensoringRisk.Verdict(content.Best.CensoringTest)
            );
        if (content.Result.Warnings.Count > 0)
            html.Heading("Warnings")
                .Warnings(content.Result.Warnings.Select(warning => $"{warning.Message} ({warning.Code})"));
        return html.Heading("What this rests on")
            .Paragraph(
                "Decontaminated curves rest on an assumption that the data cannot test:",
                content.HasClasses
                    ? "risks are independent within a class, given the covariates."
                    : "risks are independent given a person's own hazards.",
                "Intervals take the chosen model as right, and leave out the uncertainty in choosing it."
            )
            .Paragraph(
                content.Best.Classes > 1 ? ClassesMayBeFalse : null,
                content.Data.Risks.Count > 1 ? DependenceMayBeMissed : null
            );
    }

    private static string Structure(ReportContent content) =>
        content.Best switch
        {
            _ when !content.HasClasses =>
                $"The {content.Data.RowsUsed} people are best described by the {content.Best.Model} model, in which they differ by degrees.",
            { Classes: 1 } => $"The chosen model puts all {content.Data.RowsUsed} people in one class.",
            var best =>
                $"The chosen model divides the {content.Data.RowsUsed} people into {best.Classes} hidden classes, "
                    + $"which hold {List(best.Weights.Select(weight => Percent(weight)))} of them.",
        };

    private static string? Decisiveness(ReportContent content)
    {
        var criterion = content.Result.Settings.Criterion;
        if (!content.HasClasses)
            return null;
        var others = content.Result.Grid.Where(row =>
            row.Classes != content.Best.Classes && ModelCatalog.Find(row.Model).HasClasses
        );
        if (others.MinBy(row => row.Score(criterion)) is not { } rival)
            return "No other number of classes was tried.";

        // AIC and BIC are on twice the scale of Ψ.
        var gap = Math.Max(0, rival.Score(criterion) - content.Best.Score(criterion));
        var strength = (gap / criterion.Pick(1, 2, 2)) switch
        {
            <= 2 => "The data do not settle the number of classes",
            <= 5 => "Among the numbers tried, the evidence for this one is moderate",
            _ => "Among the numbers tried, the evidence for this one is strong",
        };
        return $"{strength}: the best model with {Count(rival.Classes, "class", "classes")} is {gap:0.0} behind in {criterion.Label()}.";
    }

    private static Estimate Gap(ObservedGroup group) =>
        group.Fitted.At(CurveKind.SurvivalGap, 0, ReportContent.QuotedTime(group));

    private static string When(ReportContent content, ObservedGroup group) =>
        $"{content.Data.TimeColumn} = {Number(group.Fitted.Times[ReportContent.QuotedTime(group)])}";

    private static string Verdict(ReportContent content, ObservedGroup group)
    {
        var (gap, risk, when) = (Gap(group), content.Data.Risks[0], When(content, group));
        var truth = 1 - group.Fitted[CurveKind.DecontaminatedSurvival, 0, ReportContent.QuotedTime(group)];
        if (double.IsNaN(gap.Value))
            return $"The model leaves nobody free of events at {when}, so crude and decontaminated risk cannot be compared there.";

        var size = gap.Value < 0 ? new Estimate(-gap.Value, -gap.High, -gap.Low) : gap;
        var amount = $"{Points(size.Value)} percentage points{Interval(size, "95% interval ")}";
        if (size.Value <= Math.Min(0.005, 0.05 * truth))
            return $"Competing risks hardly change the estimate of risk {Named(risk)}: at {when} the crude and the decontaminated risk differ by {amount}.";
        var (look, name) = gap.Value > 0 ? ("smaller", "false protectivity") : ("larger", "false exposure");
        return size.Low > 0
            ? $"Competing risks make risk {Named(risk)} look {look} than it is ({name}), by {amount} at {when}."
            : $"Competing risks may make risk {Named(risk)} look {look} than it is ({name}), by {amount} at {when}, "
                + (
                    double.IsNaN(size.Low)
                        ? "but without error bars this cannot be told from chance."
                        : "but the data are also compatible with no distortion."
                );
    }

    private static string Risks(ReportContent content, ObservedGroup group)
    {
        var t = ReportContent.QuotedTime(group);
        var alone = group.Fitted.At(CurveKind.DecontaminatedSurvival, 0, t);
        var observed =
            $"Kaplan–Meier puts the chance of risk {Named(content.Data.Risks[0])} by {When(content, group)} at "
            + Percent(1 - group.Observed.KaplanMeier(0, group.Fitted.Times[t]).Value);
        var modelled =
            Percent(1 - alone.Value) + Interval(new(1 - alone.Value, 1 - alone.High, 1 - alone.Low), "95% interval ");
        return content.Data.Risks.Count == 1
            ? $"{observed}, and the model at {modelled}."
            : $"{observed}, and the model's crude curve at {Percent(1 - group.Fitted[CurveKind.CrudeSurvival, 0, t])}. "
                + $"With the other risks removed it would be {modelled}.";
    }

    private static string? WidestGap(ReportContent content)
    {
        var (column, widest) = content
            .Curves.Splits.SelectMany(split => split.Groups.Select(group => (split.Column, Group: group)))
            .OrderByDescending(one => Math.Abs(Gap(one.Group).Value))
            .FirstOrDefault();
        return
            widest is not null
            && Math.Abs(Gap(widest).Value) > Math.Max(0.005, Math.Abs(Gap(content.Curves.Everybody).Value))
            ? $"Of the groups shown below, the gap is widest in “{column}: {widest.Label}”. {Verdict(content, widest)}"
            : null;
    }
}
