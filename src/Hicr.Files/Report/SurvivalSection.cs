using Hicr.Engine.Inference.Curves;
using static Hicr.Files.Report.Words;

namespace Hicr.Files.Report;

/// <summary>Kaplan–Meier, crude and decontaminated survival together.</summary>
internal static class SurvivalSection
{
    public static Html Write(ReportContent content)
    {
        var (curves, data) = (content.Curves, content.Data);
        var html = new Html("survival", "Survival with and without the competing risks").Paragraph(
            "Kaplan–Meier treats the other risks as censoring. The crude curve is the model's version of the same thing, so the two should agree.",
            "The decontaminated curve is the survival that the model expects if the other risks did not exist.",
            data.EntryColumn is null
                ? null
                : $"Entry is delayed, so the curves are for people who are free of events at {data.TimeColumn} = {Number(data.Origin)}.",
            content.Dataset.By.Count == 0 && curves.Splits is [var chosen]
                ? $"The groups are by {chosen.Column}, which has the strongest effect on risk {Named(data.Risks[0])}; --by chooses others."
                : null
        );
        if (curves.Splits.Count == 0)
            html.Figure(content.CurveFigures.Survival("survival", null));
        foreach (var (index, split) in curves.Splits.Index())
            html.Figure(content.CurveFigures.Survival(index == 0 ? "survival" : $"survival-{index + 1}", split));

        var last = ReportContent.QuotedTime(curves.Everybody);
        var times = curves.Everybody.Fitted.Times;
        var halfway = Array.FindIndex(times, time => time >= (data.Origin + times[last]) / 2);
        (string Name, ObservedGroup Group)[] groups =
        [
            ("everybody", curves.Everybody),
            .. curves.Splits.SelectMany(split =>
                split.Groups.Select(group => ($"{split.Column}: {group.Label}", group))
            ),
        ];
        html.Table(
            $"Survival free of risk {Named(data.Risks[0])}, with 95% intervals. curves.csv has every risk and time.",
            ["group", data.TimeColumn, "at risk", "Kaplan–Meier", "crude", "decontaminated"],
            groups.SelectMany(one =>
                new[] { halfway, last }
                    .Distinct()
                    .Select(t =>
                        (string[])
                            [
                                one.Name,
                                Number(times[t]),
                                $"{one.Group.Observed.AtRisk(times[t])}",
                                Percent(one.Group.Observed.KaplanMeier(0, times[t])),
                                Percent(one.Group.Fitted.At(CurveKind.CrudeSurvival, 0, t)),
                                Percent(one.Group.Fitted.At(CurveKind.DecontaminatedSurvival, 0, t)),
                            ]
                    )
            )
        );
        return data.Risks.Count > 1 ? html.Figure(content.CurveFigures.OtherRisks()) : html;
    }
}
