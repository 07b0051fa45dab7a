using Hicr.Engine.Analyses.Results;
using Hicr.Engine.Analyses.Validation;
using Hicr.Engine.Inference.Scoring;
using Hicr.Files.Figures;
using Hicr.Files.Output;
using OxyPlot;

namespace Hicr.Files.Report;

/// <summary>How well the model predicts people it has not seen.</summary>
internal static class ValidationSection
{
    /// <summary>The name of the section, its figure and its files.</summary>
    public static string Name(bool isExternal) => isExternal ? "validation-external" : "validation";

    public static Html Write(AnalysisResult result, ValidationResult validation)
    {
        var name = Name(validation.Folds is null);
        var html = new Html(name, validation.Folds is null ? "Validation on another cohort" : "Cross-validation")
            .Paragraph(EvidenceTables.Sentences(validation))
            .Tables(EvidenceTables.Tables(validation));
        Panel[] panels =
        [
            .. validation
                .Scores.Where(one => one.Risk == result.Data.Risks[0])
                .Select(one => Calibration(one, result.Data.TimeColumn)),
        ];
        return panels is []
            ? html
            : html.Figure(
                new Figure(
                    name,
                    "Calibration: the Aalen–Johansen incidence of groups of people with like predictions. Good predictions lie on the diagonal.",
                    panels
                )
            );
    }

    private static Panel Calibration(HorizonScores scores, string timeName)
    {
        var (model, cox) = (Points(scores.Model), Points(scores.Cox));
        var top = Math.Min(1, 1.05 * model.Concat(cox).Select(point => Math.Max(point.X, point.Y)).Append(0.001).Max());
        var panel = new Panel(
            $"risk {scores.Risk} by {timeName} = {scores.Time}",
            Scale.Linear("predicted incidence", 0, top),
            Scale.Linear("observed incidence", 0, top)
        )
            .Line(new Pen(null, Pen.Grey, LineStyle.Dot, Width: 1), [(0, 0), (top, top)])
            .Line(Pen.Marked(0, "model"), model);
        return scores.Cox is null ? panel : panel.Line(Pen.Marked(1, "Cox"), cox);
    }

    private static (double X, double Y)[] Points(Accuracy? accuracy) =>
        [
            .. (accuracy?.Calibration ?? [])
                .Where(group => group.Observed is not null)
                .Select(group => (group.Predicted, group.Observed!.Value)),
        ];
}
