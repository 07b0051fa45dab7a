using Hicr.Engine.Inference.Curves;
using Hicr.Files.Output;
using static Hicr.Files.Report.Words;

namespace Hicr.Files.Report;

/// <summary>Kaplan–Meier, crude and decontaminated survival together.</summary>
internal static class SurvivalSection
{
    private const int PrimaryRisk = 0;

    public static Html Write(ReportContent content)
    {
        var html = new Html("survival", "Survival with and without the competing risks");
        html.Paragraph(Introduction(content));
        html.Paragraph(content.Unquotable);

        var splits = content.Curves.Splits;
        if (splits.Count == 0)
            html.Figure(content.CurveFigures.Survival("survival", null));
        foreach (var (index, split) in splits.Index())
        {
            var name = index == 0 ? "survival" : $"survival-{index + 1}";
            html.Figure(content.CurveFigures.Survival(name, split));
        }

        html.Table(SurvivalTable(content));
        if (content.Data.Risks.Count > 1)
            html.Figure(content.CurveFigures.OtherRisks());
        return html;
    }

    private static IEnumerable<string> Introduction(ReportContent content)
    {
        yield return "Kaplan–Meier treats the other risks as censoring.";
        yield return DesignText.Curves(content.Data)
            ?? "The crude curve is the model's version of the same thing, so the two should agree.";
        yield return "The decontaminated curve is the survival that the model expects "
            + "if the other risks did not exist.";

        var data = content.Data;
        if (content.Dataset.Cohort.Entry.AsSpan().ContainsAnyExcept(0))
        {
            yield return "Entry is delayed, so the curves are for people who are free of events at "
                + $"{content.Labels.When(data.Origin)}.";
        }

        if (content.Dataset.By.Count == 0 && content.Curves.Splits is [var defaultSplit])
        {
            yield return $"The groups are by {content.Labels.Column(defaultSplit.Column)}, "
                + $"which has the strongest effect on {content.Labels.Primary}.";
        }
    }

    /// <summary>Every group's survival at the whole cohort's quoted time, and halfway there.</summary>
    private static CaptionedTable SurvivalTable(ReportContent content)
    {
        var data = content.Data;
        var everybody = content.Curves.Everybody;
        var times = everybody.Fitted.Times;
        var quoted = QuotedTime.FindIndex(everybody);
        var halfway = Array.FindIndex(times, time => time >= (data.Origin + times[quoted]) / 2);

        List<string[]> rows = [];
        foreach (var (name, group) in content.NamedGroups().Prepend(("everybody", everybody)))
        {
            if (halfway != quoted)
                rows.Add(Cells(name, group, halfway));
            rows.Add(Cells(name, group, quoted));
        }

        return new CaptionedTable(
            $"Survival free of {content.Labels.Primary}, with 95% intervals. " + "curves.csv has every risk and time.",
            ["group", content.Labels.TimeTitle, "at risk", "Kaplan–Meier", "crude", "decontaminated"],
            rows
        );
    }

    private static string[] Cells(string name, ObservedGroup group, int timeIndex)
    {
        var time = group.Fitted.Times[timeIndex];
        return
        [
            name,
            Number(time),
            $"{group.Observed.AtRisk(time)}",
            Percent(group.Observed.KaplanMeier(PrimaryRisk, time)),
            Percent(group.Fitted.At(CurveKind.CrudeSurvival, PrimaryRisk, timeIndex)),
            Percent(group.Fitted.At(CurveKind.DecontaminatedSurvival, PrimaryRisk, timeIndex)),
        ];
    }
}
