using System.Net;
using OxyPlot;
using OxyPlot.Axes;

namespace Hicr.Files.Figures;

/// <summary>
/// Gives a panel's titles and tick labels their room, in pixels. OxyPlot has no fonts to measure with, so every width
/// comes from <see cref="FigureText"/>. Text that is too long is first set smaller, and then shortened.
/// </summary>
internal sealed class PanelLayout
{
    public const int AtRiskHeight = 40;

    private const double AtRiskSize = 12;

    /// <summary>Kept clear at the panel's edges and between labels.</summary>
    private const double Gap = 6;

    private const double TitleSize = 15;
    private const double TopMargin = TitleSize + 3 * Gap;
    private const double SmallestTitleSize = 9;
    private const double SmallestLabelSize = 11;
    private const double MaxLabelWidth = 190;
    private const double TickLength = 4;
    private const double TickToLabel = 4;

    /// <summary>About what the title above and the axis below take from a panel's height.</summary>
    private const double TitleAndAxisHeight = 80;

    private readonly Scale x;
    private readonly Scale y;
    private readonly double yLabelSize;
    private readonly double leftMargin;
    private readonly double rightMargin;

    public PanelLayout(Scale x, Scale y)
    {
        this.x = x;
        this.y = y;

        var widestYLabel = y.Ticks.Select(tick => tick.Label).MaxBy(FigureText.Ems) ?? "";
        yLabelSize = FigureText.FittingSize(widestYLabel, MaxLabelWidth, SmallestLabelSize, FigureText.Size);
        var yLabelWidth = Math.Min(MaxLabelWidth, yLabelSize * FigureText.Ems(widestYLabel));
        var yTitleWidth = y.Title is null ? 0 : FigureText.Size + 2 * Gap;
        var yAxisWidth = yTitleWidth + yLabelWidth + TickToLabel + TickLength;

        // A label at either end of the x axis sticks out by half its width.
        var overhang = x.Ticks.Select(HalfWidth).DefaultIfEmpty().Max();
        leftMargin = Gap + Math.Max(yAxisWidth, overhang);
        rightMargin = Gap + Math.Max(2 * Gap, overhang);
    }

    private double PlotWidth => Panel.Width - leftMargin - rightMargin;

    /// <summary>The frame and the axes, without the <see cref="Titles"/>.</summary>
    public PlotModel EmptyPlot()
    {
        return new PlotModel
        {
            DefaultFont = FigureText.Font,
            DefaultFontSize = FigureText.Size,
            TextColor = Pen.Ink,
            PlotAreaBorderColor = x.Ticks.Count == 0 ? OxyColors.Transparent : Pen.Grey,
            Padding = new OxyThickness(0, TopMargin, 0, Gap),
            PlotMargins = new OxyThickness(leftMargin, 0, rightMargin, double.NaN),
            Axes = { XAxis(), YAxis() },
        };
    }

    /// <summary>
    /// The titles along the top and the left edge, as SVG elements. OxyPlot would place them by its own guess at the
    /// size of the text.
    /// </summary>
    public string Titles(string title, int panelHeight)
    {
        var top = Fit(title, (Panel.Width - 2 * Gap) / FigureText.BoldFactor, TitleSize);
        var elements = TextElement(top, $"translate({Panel.Width / 2},{Gap + TitleSize})", "bold");
        if (y.Title is null)
            return elements;

        var left = Fit(y.Title, panelHeight - TitleAndAxisHeight, FigureText.Size);
        var middle = panelHeight / 2 - Gap;
        return elements + TextElement(left, $"translate({Gap + FigureText.Size},{middle}) rotate(-90)", "normal");
    }

    /// <summary>A heading, and below it a number under each labelled time, as SVG elements.</summary>
    public string NumbersAtRisk(Func<double, int> atRisk, int top)
    {
        var columns = Array.ConvertAll(SparseXLabels(), tick => (Centre: PlaceOf(tick), Text: $"{atRisk(tick.At)}"));

        // Large numbers are set smaller, so that they clear each other and the panel's edges.
        var size = AtRiskSize;
        var spacing = columns is [var first, var second, ..] ? second.Centre - first.Centre : Panel.Width;
        foreach (var (centre, text) in columns)
        {
            var room = Math.Min(spacing - Gap, 2 * Math.Min(centre, Panel.Width - centre));
            size = Math.Min(size, room / FigureText.Ems(text));
        }

        var heading = TextElement(("at risk", AtRiskSize), $"translate({Gap},{top + Gap})", "bold", anchor: "start");
        var baseline = top + Gap + AtRiskSize + Gap / 2;
        var numbers = columns.Select(column =>
            TextElement((column.Text, size), $"translate({column.Centre:0.###},{baseline})", "normal")
        );
        return $"{heading}<g class=\"at-risk\">{string.Concat(numbers)}</g>";
    }

    private static string TextElement(
        (string Text, double Size) title,
        string transform,
        string weight,
        string anchor = "middle"
    )
    {
        var place = $"text-anchor=\"{anchor}\" transform=\"{transform}\"";
        var font = $"font-family=\"{FigureText.Font}\" font-size=\"{title.Size:0.###}\" font-weight=\"{weight}\"";
        return $"<text {place} {font} fill=\"{Pen.Hex(Pen.Ink)}\">{WebUtility.HtmlEncode(title.Text)}</text>";
    }

    private static (string Text, double Size) Fit(string title, double room, double largestSize)
    {
        var size = FigureText.FittingSize(title, room, SmallestTitleSize, largestSize);
        return (FigureText.Shorten(title, room / size), size);
    }

    private static double HalfWidth(Tick tick) => FigureText.Size * FigureText.Ems(tick.Label) / 2;

    private FixedTicks XAxis()
    {
        var axis = Axis(x, AxisPosition.Bottom, SparseXLabels());
        if (x.Title is null)
            return axis;

        // The title is centred under the plot, so the nearer edge of the panel limits it.
        var room = PlotWidth + 2 * (Math.Min(leftMargin, rightMargin) - Gap);
        var (text, size) = Fit(x.Title, room, FigureText.Size);
        axis.Title = FigureText.ForOxyPlot(text);
        axis.TitleFontSize = size;
        axis.AxisTitleDistance = 8;
        axis.ClipTitle = false;
        return axis;
    }

    private FixedTicks YAxis()
    {
        var maxEms = MaxLabelWidth / yLabelSize;
        Tick[] labels = [.. y.Ticks.Select(tick => tick with { Label = FigureText.Shorten(tick.Label, maxEms) })];
        var axis = Axis(y, AxisPosition.Left, labels);
        axis.FontSize = yLabelSize;
        return axis;
    }

    /// <summary>Every tick, or every nth, so that no labels touch. 0, or a ratio of 1, keeps its label.</summary>
    private Tick[] SparseXLabels()
    {
        var anchor = Math.Max(0, x.Ticks.Select(tick => tick.At).ToList().IndexOf(0));
        for (var stride = 1; ; stride++)
        {
            Tick[] labels = [.. x.Ticks.Where((_, index) => (index - anchor) % stride == 0)];
            if (labels.Zip(labels.Skip(1), AreApart).All(areApart => areApart))
                return labels;
        }
    }

    private bool AreApart(Tick left, Tick right) =>
        PlaceOf(right) - PlaceOf(left) >= HalfWidth(left) + Gap + HalfWidth(right);

    private double PlaceOf(Tick tick) => leftMargin + PlotWidth * (tick.At - x.From) / (x.To - x.From);

    private static FixedTicks Axis(Scale scale, AxisPosition position, Tick[] labels) =>
        new(scale.Ticks, labels)
        {
            Position = position,
            Minimum = scale.From,
            Maximum = scale.To,
            MinorTickSize = 0,
            MajorTickSize = TickLength,
            AxisTickToLabelDistance = TickToLabel,
            TicklineColor = Pen.Grey,
            MajorGridlineStyle = scale.Title is null ? LineStyle.None : LineStyle.Solid,
            MajorGridlineColor = OxyColor.FromRgb(235, 235, 235),
        };

    /// <summary>An OxyPlot axis with our ticks and labels in place of those that it would choose.</summary>
    private sealed class FixedTicks(IReadOnlyList<Tick> ticks, Tick[] labels) : LinearAxis
    {
        public override void GetTickValues(
            out IList<double> majorLabelValues,
            out IList<double> majorTickValues,
            out IList<double> minorTickValues
        )
        {
            majorLabelValues = [.. labels.Select(tick => tick.At)];
            majorTickValues = [.. ticks.Select(tick => tick.At)];
            minorTickValues = [];
        }

        protected override string FormatValueOverride(double x) =>
            FigureText.ForOxyPlot(labels.FirstOrDefault(tick => tick.At == x).Label ?? "");
    }
}
