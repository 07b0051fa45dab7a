namespace Hicr.Files.Report;

/// <summary>The model against what was observed.</summary>
internal static class FitSection
{
    private const string DelayedEntryNote =
        "With delayed entry they may also part for this reason: the model averages over everybody's covariates, "
        + "and the steps follow those at risk.";

    private const string IntervalNote =
        "Where covariates change they may part too, since the model's curve holds them at their values at entry.";

    public static Html Write(ReportContent content)
    {
        var html = new Html("fit", "How well the model fits");
        html.Paragraph(
            "The Aalen–Johansen estimate of cumulative incidence needs no model.",
            "If the model fits, its curve follows the steps wherever many people remain.",
            content.Dataset.Cohort.Entry.AsSpan().ContainsAnyExcept(0) ? DelayedEntryNote : null,
            content.Data.IdColumn is null ? null : IntervalNote
        );
        html.Figure(content.CurveFigures.Incidence());
        if (content.CurveFigures.BaseHazards() is { } baseHazards)
            html.Figure(baseHazards);
        return html;
    }
}
