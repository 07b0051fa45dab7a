using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Inference.Sensitivity;
using OxyPlot;
using static Hicr.Files.Report.Words;

namespace Hicr.Files.Figures;

/// <summary>The primary risk's decontaminated survival under each assumed tie, inside Peterson's bounds.</summary>
internal static class SensitivityFigure
{
    private const int PrimaryRisk = 0;
    private const byte BoundsOpacity = 40;

    /// <summary>A panel for everybody, and one for each group of the first split.</summary>
    public static Figure Draw(DataSummary data, CohortSensitivity sensitivity)
    {
        List<Panel> panels = [DrawGroup("Everybody", sensitivity.Everybody)];
        if (sensitivity.Splits is [var split, ..])
            panels.AddRange(split.Groups.Select(tied => DrawGroup($"{split.Column}: {tied.Group.Label}", tied)));

        var caption =
            $"Decontaminated survival free of risk {Named(data.Risks[PrimaryRisk])} under each assumed tie. "
            + "Whatever the tie, the curve lies in the grey area.";
        return new Figure("sensitivity", caption, panels);

        Panel DrawGroup(string title, TiedGroup tied)
        {
            var curves = tied.Group.Fitted;
            var panel = new Panel(title, Scale.Time(data), Scale.Linear("decontaminated survival", 0, 1.02));
            var worst = curves.Times.Select((time, t) => (time, GroupSensitivity.WorstCase(curves, t)));
            var best = curves.Times.Select((time, t) => (time, GroupSensitivity.BestCase(curves, PrimaryRisk, t)));
            panel.Shade(OxyColor.FromAColor(BoundsOpacity, Pen.Grey), [.. worst, .. best.Reverse()]);

            // The curve without a tie has the pen that it has in the other figures.
            var otherTies = 0;
            foreach (var (tau, survival) in sensitivity.Taus.Zip(tied.Survival))
            {
                if (tau != 0)
                    otherTies++;
                var pen = Pen.Numbered(tau == 0 ? 0 : otherTies, Tau(tau));
                panel.Line(pen, curves.Times.Select((time, t) => (time, survival[PrimaryRisk][t].Value)));
            }
            return panel;
        }
    }
}
