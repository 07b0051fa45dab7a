using Hicr.Engine.Frame.Cohorts;
using Hicr.Files.Figures;
using Hicr.Files.Output;
using static Hicr.Files.Report.Words;

namespace Hicr.Files.Report;

/// <summary>Which rows were used, and who the people are.</summary>
internal static class CohortSection
{
    public static Html Write(ReportContent content)
    {
        var data = content.Data;
        var reasons = ReasonsLeftOut(data, content.Labels).ToList();
        var outcomes = Outcomes(data, content.Labels).ToList();
        var leftOut = data.RowsRead - data.RowsUsed;

        var html = new Html("cohort", "The cohort");
        var used = data.People is null ? $"{data.RowsUsed} people" : $"{data.RowsUsed} rows, of {data.People} people";
        html.Figure(
            FlowFigure.Draw(
                [$"Read: {data.RowsRead} rows"],
                [$"Left out: {Count(leftOut, "row", "rows")}", .. reasons.Select(line => $"{line.Name}: {line.Count}")],
                [$"Analysed: {used}", .. outcomes.Select(line => $"{line.Name}: {line.Count}")]
            )
        );

        List<(string Name, int Count)> counts = [("read", data.RowsRead), ("left out", leftOut)];
        counts.AddRange(reasons.Concat(LossesByOutcome(data, content.Labels)).Select(Indented));
        counts.Add(("used", data.RowsUsed));
        if (data.People is { } people)
            counts.Add(("people in those rows", people));
        counts.AddRange(outcomes.Select(Indented));

        var ofEach = data.Imputations is null ? "" : ", in each imputation";
        var caption = $"Rows used and left out{ofEach}. A row may lack several values.";
        html.Table(
            new CaptionedTable(
                caption,
                ["", data.People is null ? "rows" : "number"],
                counts.ConvertAll<string[]>(line => [line.Name, $"{line.Count}"])
            )
        );
        html.Table(Characteristics.ByOutcome(content));
        return content.Best.Classes > 1 ? html.Table(Characteristics.ByClass(content)) : html;
    }

    private static (string Name, int Count) Indented((string Name, int Count) line) => (Indent + line.Name, line.Count);

    private static IEnumerable<(string Name, int Count)> ReasonsLeftOut(DataSummary data, Labels labels)
    {
        foreach (var missing in data.Missing)
            yield return ($"{labels.Column(missing.Column)} missing", missing.Rows);
        if (data.RowsNotAtRisk > 0)
            yield return ("without time at risk", data.RowsNotAtRisk);
        if (data.RowsOfNoWeight > 0)
            yield return ("with a frequency or weight of 0", data.RowsOfNoWeight);
    }

    private static IEnumerable<(string Name, int Count)> LossesByOutcome(DataSummary data, Labels labels) =>
        (data.LostByOutcome ?? []).Select(loss =>
            ($"incomplete, of the {loss.Rows} with outcome {Named(labels.BareRisk(loss.Value))}", loss.LeftOut)
        );

    private static IEnumerable<(string Name, int Count)> Outcomes(DataSummary data, Labels labels)
    {
        foreach (var (r, risk) in data.Risks.Index())
            yield return (labels.Risk(risk) + (r == 0 ? " (primary)" : ""), data.Events[r]);
        if (!data.CensoringAsRisk)
            yield return ("censored", data.Censored);
    }
}
