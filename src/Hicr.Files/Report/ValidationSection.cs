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
    private const string CalibrationCaption =
        "Calibration: the Aalen–Johansen incidence of groups of people with like predictions. "
        + "Good predictions lie on the diagonal.";

    /// <summary>The axes reach this incidence even if nobody has the event.</summary>
    private const double ShortestAxis = 0.001;

    /// <summary>The name of the section, its figure and its files.</summary>
    public static string Name(bool isExternal) => isExternal ? "validation-external" : "validation";

    public static Html Write(AnalysisResult result, ValidationResult validation, Labels labels)
    {
        var isExternal = validation.Folds is null;
        var html = new Html(Name(isExternal), isExternal ? "Validation on another cohort" : "Cross-validation");
        html.Paragraph(EvidenceTables.Sentences(validation));
        html.Tables(EvidenceTables.Tables(validation, labels));

        var primaryScores = validation.Scores.Where(scores => scores.Risk == result.Data.Risks[0]);
        Panel[] panels = [.. primaryScores.Select(scores => CalibrationPanel(scores, labels))];
        if (panels.Length > 0)
            html.Figure(new Figure(Name(isExternal), CalibrationCaption, panels));
        return html;
    }

    private static Panel CalibrationPanel(HorizonScores scores, Labels labels)
    {
        var model = CalibrationPoints(scores.Model);
        var cox = CalibrationPoints(scores.Cox);
        var highest = model.Concat(cox).Select(point => Math.Max(point.X, point.Y)).Append(ShortestAxis).Max();
        var top = Math.Min(1, Scale.Headroom * highest);

        var x = Scale.Linear("predicted incidence", 0, top);
        var y = Scale.Linear("observed incidence", 0, top);
        var panel = new Panel($"{labels.RiskTitle(scores.Risk)} by {labels.When(scores.Time)}", x, y);
        panel.Line(new Pen(null, Pen.Grey, LineStyle.Dot, Width: 1), [(0, 0), (top, top)]);
        panel.Line(Pen.Marked(0, "model"), model);
        if (scores.Cox is not null)
            panel.Line(Pen.Marked(1, "Cox"), cox);
        return panel;
    }

    private static List<(double X, double Y)> CalibrationPoints(Accuracy? accuracy)
    {
        List<(double X, double Y)> points = [];
        foreach (var group in accuracy?.Calibration ?? [])
        {
            if (group.Observed is { } observed)
                points.Add((group.Predicted, observed));
        }

        return points;
    }
}
