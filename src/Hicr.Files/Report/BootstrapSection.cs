using Hicr.Engine.Analyses.Bootstrap;
using Hicr.Engine.Inference.ErrorBars;
using Hicr.Files.Figures;
using Hicr.Files.Output;

namespace Hicr.Files.Report;

/// <summary>Intervals that do not rest on the curvature, and the test of the number of classes.</summary>
internal static class BootstrapSection
{
    public static Html Write(BootstrapResult bootstrap, Labels labels, TimeAxis axis) =>
        new Html("bootstrap", "Bootstrap")
            .Paragraph(EvidenceTables.Sentences(bootstrap))
            .Tables(EvidenceTables.Tables(bootstrap, labels))
            .Figure(SurvivalFigure(bootstrap, labels, axis));

    private static Figure SurvivalFigure(BootstrapResult bootstrap, Labels labels, TimeAxis axis)
    {
        List<Panel> panels = [];
        foreach (var curve in bootstrap.Curves.GroupBy(point => point.Risk))
        {
            var points = curve.Select(point =>
                (point.Time, new Estimate(point.DecontaminatedSurvival, point.Low, point.High))
            );
            var panel = axis.Panel(labels.RiskTitle(curve.Key), Scale.Linear("survival", 0, 1), axis.Everybody);
            panels.Add(panel.Banded(new Pen("decontaminated", Pen.Blue), axis.Cut(points, axis.Everybody)));
        }

        var caption = $"The cohort's decontaminated survival, with bootstrap intervals at each time. {TimeAxis.Note}";
        return new Figure("bootstrap", caption, panels);
    }
}
