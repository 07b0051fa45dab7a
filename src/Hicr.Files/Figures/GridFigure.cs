using Hicr.Engine;
using Hicr.Engine.Analyses.Results;
using Hicr.Engine.Analyses.Sweep;
using Hicr.Engine.Models.Catalog;
using OxyPlot;

namespace Hicr.Files.Figures;

/// <summary>The criterion against L, with a panel for each model and baseline, and a line for each K.</summary>
internal static class GridFigure
{
    private const string ClassAxisTitle = "number of classes (L)";

    /// <summary>The x axis of a model without classes, whose cells have L = 1.</summary>
    private static readonly Scale NoClasses = new(ClassAxisTitle, 0, 2, [new Tick(1, "no classes")]);

    private static readonly Pen WithTerms = new(
        "best with shape terms",
        Pen.Ink,
        Marker: MarkerType.Diamond,
        Width: 1.5
    );

    public static Figure Draw(AnalysisResult result)
    {
        var x = ClassScale(result.Grid);
        var y = CriterionScale(result);
        int[] knots = [.. result.Grid.Select(row => row.Knots).Distinct()];

        List<Panel> panels = [];
        foreach (var rows in result.Grid.GroupBy(row => (row.Model, row.Baseline)))
        {
            var hasClasses = ModelCatalog.Find(rows.Key.Model).HasClasses;
            var panel = new Panel(Title(rows.First()), hasClasses ? x : NoClasses, y);
            foreach (var line in rows.GroupBy(row => row.Knots))
            {
                var pen = Pen.Marked(Array.IndexOf(knots, line.Key), $"K = {line.Key}");
                panel.Line(pen, line.Select(row => ((double)row.Classes, Height(Excess(result, row)))));
            }

            var shaped = result.Shaped.Where(row => (row.Model, row.Baseline) == rows.Key);
            foreach (
                var row in shaped
                    .GroupBy(row => row.Classes)
                    .Select(peers => peers.MinBy(peer => Excess(result, peer))!)
            )
                panel.Line(WithTerms, [(row.Classes, Height(Excess(result, row)))]);
            panels.Add(panel);
        }

        return new Figure("grid", Caption(result), panels);
    }

    private static string Title(GridRow row)
    {
        var bound = row.IsBound ? " (upper bound)" : "";
        return $"{row.Model}{bound}, {Names.Spell(row.Baseline)} baseline";
    }

    private static string Caption(AnalysisResult result)
    {
        var criterion = result.Settings.Criterion;
        var atMost = result.Best.IsBound ? "at most " : "";
        return $"{criterion.Label()} against the number of classes, "
            + $"as its distance from the best ({atMost}{result.Best.Score(criterion):0.00}). "
            + "Lower is better. The scale is stretched near 0.";
    }

    private static Scale ClassScale(IReadOnlyList<GridRow> grid)
    {
        int[] counts = [.. grid.Select(row => row.Classes).Distinct().Order()];
        Tick[] ticks = [.. counts.Select(count => new Tick(count, $"{count}"))];
        return new Scale(ClassAxisTitle, counts[0] - 0.3, counts[^1] + 0.3, ticks);
    }

    private static Scale CriterionScale(AnalysisResult result)
    {
        var highest = result.Grid.Concat(result.Shaped).Max(row => Height(Excess(result, row)));
        var top = Math.Max(Height(5), 1.06 * highest);
        double[] marked = top < 2.2 ? [0, 1, 2, 5, 10, 20, 50, 100] : [0, 2, 10, 100, 1e3, 1e4, 1e5, 1e6];
        var ticks = marked.Select(excess => new Tick(Height(excess), $"{excess}")).Where(tick => tick.At <= top);
        return new Scale($"{result.Settings.Criterion.Label()} above the best", -0.05 * top, top, [.. ticks]);
    }

    /// <summary>How far a model is behind the winner.</summary>
    private static double Excess(AnalysisResult result, GridRow row) =>
        row.Score(result.Settings.Criterion) - result.Best.Score(result.Settings.Criterion);

    /// <summary>log10(1 + excess): one class can be hundreds behind, while a gap of 2 decides among the rest.</summary>
    private static double Height(double excess) => Math.Log10(1 + Math.Max(0, excess));
}
