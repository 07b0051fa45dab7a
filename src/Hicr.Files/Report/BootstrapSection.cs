using Hicr.Engine.Analyses.Bootstrap;
using Hicr.Engine.Analyses.Results;
using Hicr.Engine.Inference.ErrorBars;
using Hicr.Files.Figures;
using Hicr.Files.Output;

namespace Hicr.Files.Report;

/// <summary>Intervals that do not rest on the curvature, and the test of the number of classes.</summary>
internal static class BootstrapSection
{
    public static Html Write(AnalysisResult result, BootstrapResult bootstrap)
    {
        var time = Scale.Linear(result.Data.TimeColumn, result.Data.Origin, result.Data.LastTime);
        var panels = bootstrap
            .Curves.GroupBy(one => one.Risk)
            .Select(risk =>
                new Panel($"risk {risk.Key}", time, Scale.Linear("survival", 0, 1)).Banded(
                    new Pen("decontaminated", Pen.Blue),
                    [.. risk.Select(one => (one.Time, new Estimate(one.DecontaminatedSurvival, one.Low, one.High)))]
                )
            );
        return new Html("bootstrap", "Bootstrap")
            .Paragraph(EvidenceTables.Sentences(bootstrap))
            .Tables(EvidenceTables.Tables(bootstrap))
            .Figure(
                new Figure(
                    "bootstrap",
                    "The cohort's decontaminated survival, with bootstrap intervals at each time.",
                    [.. panels]
                )
            );
    }
}
