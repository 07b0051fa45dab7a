using Hicr.Engine.Analyses.Bootstrap;
using Hicr.Engine.Analyses.Results;
using Hicr.Engine.Inference.ErrorBars;
using Hicr.Files.Figures;
using Hicr.Files.Output;

namespace Hicr.Files.Report;

/// <summary>Intervals that do not rest on the curvature, and the test of the number of classes.</summary>
internal static class BootstrapSection
{
    public static Html Write(AnalysisResult result, BootstrapResult bootstrap) =>
        new Html("bootstrap", "Bootstrap")
            .Paragraph(EvidenceTables.Sentences(bootstrap))
            .Tables(EvidenceTables.Tables(bootstrap))
            .Figure(SurvivalFigure(result, bootstrap));

    private static Figure SurvivalFigure(AnalysisResult result, BootstrapResult bootstrap)
    {
        List<Panel> panels = [];
        foreach (var curve in bootstrap.Curves.GroupBy(point => point.Risk))
        {
            var points = curve.Select(point =>
                (point.Time, new Estimate(point.DecontaminatedSurvival, point.Low, point.High))
            );
            var panel = new Panel($"risk {curve.Key}", Scale.Time(result.Data), Scale.Linear("survival", 0, 1));
            panels.Add(panel.Banded(new Pen("decontaminated", Pen.Blue), [.. points]));
        }

        var caption = "The cohort's decontaminated survival, with bootstrap intervals at each time.";
        return new Figure("bootstrap", caption, panels);
    }
}
