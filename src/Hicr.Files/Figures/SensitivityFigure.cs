using Hicr.Engine.Inference.Sensitivity;
using Hicr.Files.Report;
using OxyPlot;
using static Hicr.Files.Report.Words;

namespace Hicr.Files.Figures;

/// <summary>The primary risk's decontaminated survival under each assumed tie, inside Peterson's bounds.</summary>
internal static class SensitivityFigure
{
    private const int PrimaryRisk = 0;
    private const byte BoundsOpacity = 40;

    /// <summary>A panel for everybody, and one for each group of the first split.</summary>
    public static Figure Draw(CohortSensitivity sensitivity, Labels labels, TimeAxis axis)
    {
        List<Panel> panels = [DrawGroup("Everybody", sensitivity.Everybody)];
        if (sensitivity.Splits is [var split, ..])
            panels.AddRange(split.Groups.Select(tied => DrawGroup(labels.Group(split.Column, tied.Group.Label), tied)));

        var caption =
            $"Decontaminated survival free of {labels.Primary} under each assumed tie. "
            + $"Whatever the tie, the curve lies in the grey area. {TimeAxis.Note}";
        return new Figure("sensitivity", caption, panels);

        Panel DrawGroup(string title, TiedGroup tied)
        {
            var curves = tied.Group.Fitted;
            var panel = axis.Panel(title, Scale.Linear("decontaminated survival", 0, 1.02), tied.Group.Observed);
            var worst = Points(t => GroupSensitivity.WorstCase(curves, t));
            var best = Points(t => GroupSensitivity.BestCase(curves, PrimaryRisk, t));
            panel.Shade(OxyColor.FromAColor(BoundsOpacity, Pen.Grey), [.. worst, .. best.Reverse()]);

            // The curve without a tie has the pen that it has in the other figures.
            var otherTies = 0;
            foreach (var (tau, survival) in sensitivity.Taus.Zip(tied.Survival))
            {
                if (tau != 0)
                    otherTies++;
                var pen = Pen.Numbered(tau == 0 ? 0 : otherTies, Tau(tau));
                panel.Line(pen, Points(t => survival[PrimaryRisk][t].Value));
            }
            return panel;

            IEnumerable<(double X, double Y)> Points(Func<int, double> valueAt) =>
                axis.Cut(curves.Times.Select((time, t) => (time, valueAt(t))), tied.Group.Observed);
        }
    }
}
