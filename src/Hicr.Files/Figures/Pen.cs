using OxyPlot;

namespace Hicr.Files.Figures;

/// <summary>How a series is drawn, and its name in the legend if it has one.</summary>
internal sealed record Pen(
    string? Label,
    OxyColor Colour,
    LineStyle Line = LineStyle.Solid,
    MarkerType Marker = MarkerType.None,
    double Width = 2
)
{
    public static readonly OxyColor Blue = OxyColor.FromRgb(0, 114, 178);
    public static readonly OxyColor Vermilion = OxyColor.FromRgb(213, 94, 0);
    public static readonly OxyColor Ink = OxyColor.FromRgb(34, 34, 34);
    public static readonly OxyColor Grey = OxyColor.FromRgb(130, 130, 130);

    // Okabe and Ito's palette, which colour-blind readers can tell apart. Its yellow is too pale for a line.
    private static readonly OxyColor[] Colours =
    [
        Blue,
        Vermilion,
        OxyColor.FromRgb(0, 158, 115),
        OxyColor.FromRgb(204, 121, 167),
        OxyColor.FromRgb(230, 159, 0),
        OxyColor.FromRgb(86, 180, 233),
    ];

    private static readonly LineStyle[] Lines =
    [
        LineStyle.Solid,
        LineStyle.Dash,
        LineStyle.LongDash,
        LineStyle.DashDot,
        LineStyle.Dot,
    ];

    private static readonly MarkerType[] Markers =
    [
        MarkerType.Circle,
        MarkerType.Square,
        MarkerType.Triangle,
        MarkerType.Diamond,
    ];

    /// <summary>One of a family of pens. They differ in dashes too, for a print in black and white.</summary>
    public static Pen Numbered(int number, string? label) =>
        new(label, Colours[number % Colours.Length], Lines[number % Lines.Length]);

    /// <summary>The same, with a marker at each point.</summary>
    public static Pen Marked(int number, string? label) =>
        Numbered(number, label) with
        {
            Marker = Markers[number % Markers.Length],
            Width = 1.5,
        };

    public static string Hex(OxyColor colour) => $"#{colour.R:x2}{colour.G:x2}{colour.B:x2}";

    /// <summary>A sample of the pen for a legend, as SVG shapes in a box of 30 by 14.</summary>
    public string Sample()
    {
        var colour = Hex(Colour);
        var stroke = $"stroke=\"{colour}\" stroke-width=\"{Width}\"{DashAttribute()}";
        var line = $"<polyline points=\"0,7 30,7\" fill=\"none\" {stroke}/>";
        return Marker == MarkerType.None ? line : $"{line}<{MarkerShape()} fill=\"{colour}\"/>";
    }

    private string DashAttribute()
    {
        if (Line.GetDashArray() is not { } pattern)
            return "";
        var lengths = string.Join(' ', pattern.Select(length => length * Width));
        return $" stroke-dasharray=\"{lengths}\"";
    }

    private string MarkerShape() =>
        Marker switch
        {
            MarkerType.Square => "polygon points=\"11,3 19,3 19,11 11,11\"",
            MarkerType.Triangle => "polygon points=\"15,2 20,11 10,11\"",
            MarkerType.Diamond => "polygon points=\"15,2 20,7 15,12 10,7\"",
            _ => "ellipse cx=\"15\" cy=\"7\" rx=\"4\" ry=\"4\"",
        };
}
