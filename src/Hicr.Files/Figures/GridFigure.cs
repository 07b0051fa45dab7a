using Hicr.Engine;
using Hicr.Engine.Analyses.Results;
using Hicr.Engine.Analyses.Sweep;

namespace Hicr.Files.Figures;

/// <summary>The criterion against the number of classes, with a line for each K.</summary>
internal static class GridFigure
{
    public static Figure Draw(AnalysisResult result)
    {
        var (criterion, grid) = (result.Settings.Criterion, result.Grid);
        var best = result.Best.Score(criterion);
        int[] knots = [.. grid.Select(row => row.Knots).Distinct()],
            classes = [.. grid.Select(row => row.Classes).Distinct().Order()];
        var top = Math.Max(Height(5), 1.06 * grid.Max(row => Height(row.Score(criterion) - best)));
        double[] ticks = top < 2.2 ? [0, 1, 2, 5, 10, 20, 50, 100] : [0, 2, 10, 100, 1e3, 1e4, 1e5, 1e6];
        var x = new Scale(
            "number of classes (L)",
            classes[0] - 0.3,
            classes[^1] + 0.3,
            [.. classes.Select(l => ((double)l, $"{l}"))]
        );
        var y = new Scale(
            $"{criterion.Label()} above the best",
            -0.05 * top,
            top,
            [.. ticks.Where(tick => Height(tick) <= top).Select(tick => (Height(tick), $"{tick}"))]
        );
        var caption =
            $"{criterion.Label()} against the number of classes, as its distance from the best ({(result.Best.IsBound ? "at most " : "")}{best:0.00}). Lower is better. "
            + $"The scale is stretched near 0.";
        return new Figure(
            "grid",
            caption,
            [
                .. grid.GroupBy(row => (row.Model, row.Baseline))
                    .Select(rows =>
                    {
                        var panel = new Panel(
                            $"{rows.Key.Model}{(rows.First().IsBound ? " (upper bound)" : "")}, {Names.Spell(rows.Key.Baseline)} baseline",
                            x,
                            y
                        );
                        foreach (var line in rows.GroupBy(row => row.Knots))
                            panel.Line(
                                Pen.Marked(Array.IndexOf(knots, line.Key), $"K = {line.Key}"),
                                line.Select(row => ((double)row.Classes, Height(row.Score(criterion) - best)))
                            );
                        return panel;
                    }),
            ]
        );
    }

    // One class can be hundreds behind, while what decides among the others is a difference of 2.
    private static double Height(double excess) => Math.Log10(1 + Math.Max(0, excess));
}
