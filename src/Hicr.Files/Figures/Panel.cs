using System.Net;
using Hicr.Engine.Inference.ErrorBars;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Series;

namespace Hicr.Files.Figures;

/// <summary>One pair of axes, small enough to read on a phone. A point that is not finite is left out.</summary>
internal sealed class Panel(string title, Scale x, Scale y, int height = 290)
{
    /// <summary>In pixels, like every length here.</summary>
    public const int Width = 400;

    private const double MarkerSize = 3.5;

    /// <summary>Points closer together than this are drawn as one, which keeps the file small.</summary>
    private const double ShortestSegment = 0.5;

    private const byte BandOpacity = 45;

    private readonly List<Pen> pens = [];
    private readonly PlotModel plot = new PanelLayout(x, y).EmptyPlot();

    public int Height => AtRisk is null ? height : height + PanelLayout.AtRiskHeight;

    /// <summary>How many people are at risk at a time. If it is set, the numbers stand under the x axis.</summary>
    public Func<double, int>? AtRisk { get; init; }

    /// <summary>The pens used so far, from which the legend is made.</summary>
    public IReadOnlyList<Pen> Pens => pens;

    public Panel Line(Pen pen, IEnumerable<(double X, double Y)> points)
    {
        var series = new LineSeries
        {
            Color = pen.Colour,
            LineStyle = pen.Line,
            StrokeThickness = pen.Width,
            MarkerType = pen.Marker,
            MarkerFill = pen.Colour,
            MarkerSize = pen.Line == LineStyle.None ? pen.Width : MarkerSize,
            MinimumSegmentLength = ShortestSegment,
            EdgeRenderingMode = EdgeRenderingMode.PreferGeometricAccuracy,
        };
        foreach (var point in points)
        {
            var isFinite = double.IsFinite(point.X) && double.IsFinite(point.Y);
            series.Points.Add(isFinite ? ToDataPoint(point) : DataPoint.Undefined);
        }

        plot.Series.Add(series);
        pens.Add(pen);
        return this;
    }

    /// <summary>A line with its band shaded behind every line.</summary>
    public Panel Banded(Pen pen, IReadOnlyList<(double X, Estimate Y)> points)
    {
        var banded = points.Where(point => !double.IsNaN(point.Y.Low) && !double.IsNaN(point.Y.High)).ToList();
        var lowerEdge = banded.Select(point => (point.X, point.Y.Low));
        var upperEdge = banded.Select(point => (point.X, point.Y.High));
        Shade(OxyColor.FromAColor(BandOpacity, pen.Colour), [.. lowerEdge, .. upperEdge.Reverse()]);
        return Line(pen, points.Select(point => (point.X, point.Y.Value)));
    }

    /// <summary>Fills a polygon, behind every line.</summary>
    public Panel Shade(OxyColor colour, IReadOnlyList<(double X, double Y)> corners)
    {
        if (corners.Count < 3)
            return this;

        var polygon = new PolygonAnnotation
        {
            Fill = colour,
            StrokeThickness = 0,
            Layer = AnnotationLayer.BelowSeries,
            MinimumSegmentLength = ShortestSegment,
        };
        polygon.Points.AddRange(corners.Select(ToDataPoint));
        plot.Annotations.Add(polygon);
        return this;
    }

    /// <summary>Writes a word or two, centred on a point.</summary>
    public Panel Note(string text, double atX, double atY)
    {
        var note = new TextAnnotation
        {
            Text = FigureText.ForOxyPlot(FigureText.Clean(text)),
            TextPosition = new DataPoint(atX, atY),
            StrokeThickness = 0,
            TextVerticalAlignment = VerticalAlignment.Middle,
        };
        plot.Annotations.Add(note);
        return this;
    }

    /// <summary>
    /// The panel as an svg element that scales. The name keeps its clipping paths apart from those of other panels on
    /// the same page.
    /// </summary>
    public string ToSvg(string name)
    {
        var exported = SvgExporter.ExportToString(plot, Width, height, isDocument: false);
        var content = AfterOpeningTag(exported)
            .Replace("<clipPath id=\"", $"<clipPath id=\"{name}-", StringComparison.Ordinal)
            .Replace("clip-path=\"url(#", $"clip-path=\"url(#{name}-", StringComparison.Ordinal)
            .ReplaceLineEndings("\n");

        var description = $"{title}: {y.Title ?? "values"} against {x.Title ?? "each other"}";
        var spoken = WebUtility.HtmlEncode(FigureText.Clean(description));
        var size = $"width=\"{Width}\" height=\"{Height}\" viewBox=\"0 0 {Width} {Height}\"";
        var layout = new PanelLayout(x, y);
        var numbers = AtRisk is null ? "" : layout.NumbersAtRisk(AtRisk, top: height);
        return $"<svg {size} role=\"img\" aria-label=\"{spoken}\">{layout.Titles(title, height)}{numbers}{content}";
    }

    private static string AfterOpeningTag(string svg)
    {
        var tagStart = svg.IndexOf("<svg", StringComparison.Ordinal);
        var tagEnd = svg.IndexOf('>', tagStart);
        return svg[(tagEnd + 1)..];
    }

    private DataPoint ToDataPoint((double X, double Y) point) => new(x.PullIn(point.X), y.PullIn(point.Y));
}
