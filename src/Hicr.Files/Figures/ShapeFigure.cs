using Hicr.Engine.Analyses.Results;
using Hicr.Engine.Frame.Shapes;
using Hicr.Engine.Inference.ErrorBars;
using Hicr.Files.Output;
using Hicr.Files.Report;

namespace Hicr.Files.Figures;

/// <summary>A panel for each shape term: its hazard ratio against the covariate, or against time.</summary>
internal static class ShapeFigure
{
    // Bands are cut at a ratio of 100, so that one wild band cannot flatten the line. Both are log10 of a ratio.
    private const double MaxBandEnd = 2;
    private const double MaxAxisEnd = 300;

    private const string Caption =
        "Hazard ratios with 95% bands. A fade is constant within each period. Covariates are drawn over the middle "
        + "95% of their values. shapes.csv has the numbers.";

    public static Figure Draw(IReadOnlyList<ShapeEffect> effects, Labels labels)
    {
        // A name keeps its pen from panel to panel, since all share one legend.
        List<string?> names =
        [
            .. effects
                .SelectMany(effect => effect.Lines.Select(line => ShapeTables.NameOf(effect, line, labels)))
                .Distinct(),
        ];
        return new Figure("shapes", Caption, [.. effects.Select(effect => DrawEffect(effect, labels, names))]);
    }

    private static Panel DrawEffect(ShapeEffect effect, Labels labels, List<string?> names)
    {
        var points = effect.Lines[0].Points;
        var x =
            effect.Term.Kind == ShapeKind.Fade
                ? Scale.Linear(labels.TimeTitle, points[0].From!.Value, points[^1].To!.Value)
                : Scale.Linear(labels.Term(effect.Covariate), points[0].Value, points[^1].Value);
        var title = $"{labels.RiskTitle(effect.Term.Risk)}: {ShapeTables.Contrast(effect, labels)}";
        var panel = new Panel(title, x, RatioScale(effect));

        // The line of no effect.
        panel.Line(new Pen(null, Pen.Grey, Width: 1), [(x.From, 0), (x.To, 0)]);
        foreach (var line in effect.Lines)
        {
            var name = ShapeTables.NameOf(effect, line, labels);
            panel.Banded(Pen.Numbered(names.IndexOf(name), name), [.. line.Points.SelectMany(Corners)]);
        }

        return panel;
    }

    /// <summary>A period is drawn from its start to its end.</summary>
    private static (double X, Estimate Y)[] Corners(ShapePoint point)
    {
        var (value, low, high) = point.Ratio;
        var y = new Estimate(Math.Log10(value), Math.Log10(low), Math.Log10(high));
        return point is { From: { } from, To: { } to } ? [(from, y), (to, y)] : [(point.Value, y)];
    }

    /// <summary>Holds a ratio of 1, every line, and every band as far as it is drawn.</summary>
    private static Scale RatioScale(ShapeEffect effect)
    {
        List<double> shown = [0];
        foreach (var (_, y) in effect.Lines.SelectMany(line => line.Points).SelectMany(Corners))
        {
            shown.Add(Math.Clamp(y.Value, -MaxAxisEnd, MaxAxisEnd));
            shown.AddRange(Math.Clamp(y.Low, -MaxBandEnd, MaxBandEnd), Math.Clamp(y.High, -MaxBandEnd, MaxBandEnd));
        }

        shown.RemoveAll(double.IsNaN);
        var margin = 0.04 * (shown.Max() - shown.Min()) + 1e-7;
        return Scale.Logarithmic("hazard ratio", shown.Min() - margin, shown.Max() + margin);
    }
}
