using System.Net;
using Hicr.Engine.Inference.ErrorBars;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace Hicr.Files.Figures;

/// <summary>One pair of axes, small enough to read on a phone. A point that is not finite is left out.</summary>
internal sealed class Panel(string title, Scale x, Scale y, int height = 290)
{
    public const int Width = 400;
    public const string Font = "Arial, Helvetica, Liberation Sans, sans-serif";
    private readonly List<Pen> pens = [];

    private readonly PlotModel plot = new()
    {
        Title = Label(title, 60),
        TitleFontSize = Math.Min(15, 0.88 * Width / Ems(Label(title, 60))),
        TitleHorizontalAlignment = TitleHorizontalAlignment.CenteredWithinView,
        ClipTitle = false,
        DefaultFont = Font,
        DefaultFontSize = 14,
        TextColor = Pen.Ink,
        PlotAreaBorderColor = x.Ticks.Count == 0 ? OxyColors.Transparent : Pen.Grey,
        PlotMargins = new OxyThickness(y.LabelWidth + (y.Title is null ? 6 : 36), 0, 14, double.NaN),
        Axes = { x.ToAxis(AxisPosition.Bottom), y.ToAxis(AxisPosition.Left) },
    };

    public int Height => height;

    public IReadOnlyList<Pen> Pens => pens;

    /// <summary>A user's text, made safe for XML and from OxyPlot's ^{…} and _{…}. A long one loses its middle, since names differ at their ends.</summary>
    public static string Label(string text, int length)
    {
        string[] letters =
        [
            .. text.EnumerateRunes().Select(rune => rune.Value is < 32 or 0xFFFE or 0xFFFF ? " " : rune.ToString()),
        ];
        var fitting =
            letters.Length <= length ? letters : [.. letters[..(length / 2)], "…", .. letters[^(length / 2 - 1)..]];
        return string.Concat(fitting).Replace("{", "\u200b{", StringComparison.Ordinal);
    }

    /// <summary>A generous guess at a text's width, in font sizes. OxyPlot has no fonts to measure with, and its own guess cuts labels off.</summary>
    public static double Ems(string text) =>
        text.Sum(letter =>
            letter switch
            {
                'i' or 'j' or 'l' or 'f' or 't' or 'r' or ' ' or '.' or ',' or ':' or '(' or ')' or '-' => 0.34,
                'm' or 'w' or 'M' or 'W' or > '\u2000' => 1,
                _ => char.IsUpper(letter) ? 0.78 : 0.59,
            }
        );

    public Panel Line(Pen pen, IEnumerable<(double X, double Y)> points)
    {
        var series = new LineSeries
        {
            Color = pen.Colour,
            LineStyle = pen.Line,
            StrokeThickness = pen.Width,
            MarkerType = pen.Marker,
            MarkerFill = pen.Colour,
            MarkerSize = pen.Line == LineStyle.None ? pen.Width : 3.5,
            MinimumSegmentLength = 0.5,
            EdgeRenderingMode = EdgeRenderingMode.PreferGeometricAccuracy,
        };
        series.Points.AddRange(
            points.Select(point => double.IsFinite(point.X + point.Y) ? Near(point.X, point.Y) : DataPoint.Undefined)
        );
        plot.Series.Add(series);
        pens.Add(pen);
        return this;
    }

    /// <summary>A line with its band shaded behind every line.</summary>
    public Panel Banded(Pen pen, IReadOnlyList<(double X, Estimate Y)> points)
    {
        var known = points.Where(point => !double.IsNaN(point.Y.Low) && !double.IsNaN(point.Y.High)).ToList();
        return Shade(
                OxyColor.FromAColor(45, pen.Colour),
                [.. known.Select(one => (one.X, one.Y.Low)), .. known.Select(one => (one.X, one.Y.High)).Reverse()]
            )
            .Line(pen, points.Select(point => (point.X, point.Y.Value)));
    }

    public Panel Shade(OxyColor colour, IReadOnlyList<(double X, double Y)> corners)
    {
        var polygon = new PolygonAnnotation
        {
            Fill = colour,
            StrokeThickness = 0,
            Layer = AnnotationLayer.BelowSeries,
            MinimumSegmentLength = 0.5,
        };
        polygon.Points.AddRange(corners.Select(corner => Near(corner.X, corner.Y)));
        if (corners.Count > 2)
            plot.Annotations.Add(polygon);
        return this;
    }

    public Panel Note(string text, double atX, double atY)
    {
        plot.Annotations.Add(
            new TextAnnotation
            {
                Text = Label(text, 40),
                TextPosition = new DataPoint(atX, atY),
                StrokeThickness = 0,
                TextVerticalAlignment = VerticalAlignment.Middle,
            }
        );
        return this;
    }

    /// <summary>The panel as an svg element that scales. The name keeps its clipping paths apart from others on the same page.</summary>
    public string ToSvg(string name)
    {
        var svg = SvgExporter.ExportToString(plot, Width, height, isDocument: false);
        var content = svg[(svg.IndexOf('>', svg.IndexOf("<svg", StringComparison.Ordinal)) + 1)..]
            .Replace("<clipPath id=\"", $"<clipPath id=\"{name}-", StringComparison.Ordinal)
            .Replace("clip-path=\"url(#", $"clip-path=\"url(#{name}-", StringComparison.Ordinal);
        var description = WebUtility.HtmlEncode(
            Label($"{title}: {y.Title ?? "values"} against {x.Title ?? "each other"}", 400)
        );
        return $"<svg width=\"{Width}\" height=\"{height}\" viewBox=\"0 0 {Width} {height}\" role=\"img\" aria-label=\"{description}\">"
            + content.ReplaceLineEndings("\n");
    }

    // A point far outside the axes is clipped anyway, and would only strain a browser.
    private DataPoint Near(double atX, double atY) =>
        new(
            Math.Clamp(atX, 11 * x.From - 10 * x.To, 11 * x.To - 10 * x.From),
            Math.Clamp(atY, 11 * y.From - 10 * y.To, 11 * y.To - 10 * y.From)
        );
}
