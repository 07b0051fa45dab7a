namespace Hicr.Files.Report;

/// <summary>The model against what was observed.</summary>
internal static class FitSection
{
    private const string DelayedEntryNote =
        "With delayed entry they may also part for this reason: the model averages over everybody's covariates, "
        + "and the steps follow those at risk.";

    public static Html Write(ReportContent content)
    {
        var html = new Html("fit", "How well the model fits");
        html.Paragraph(
            "The Aalen–Johansen estimate of cumulative incidence needs no model.",
            "If the model fits, its curve follows the steps wherever many people remain.",
            content.Data.EntryColumn is null ? null : DelayedEntryNote
        );
        html.Figure(content.CurveFigures.Incidence());
        html.Figure(content.CurveFigures.BaseHazards());
        return html;
    }
}
