using System.Numerics;
using OxyPlot;

namespace Hicr.Files.Figures.Printing;

/// <summary>A figure as plain shapes and text, in painting order. Lengths are SVG's pixels, 96 to the inch.</summary>
internal sealed record Drawing(float Width, float Height, IReadOnlyList<Shape> Shapes, IReadOnlyList<Label> Labels)
{
    public const float PixelsPerInch = 96;
}

/// <summary>A line or a polygon. A colour that is not visible is not painted.</summary>
/// <param name="Points">Its corners.</param>
/// <param name="IsClosed">Whether the last corner is joined to the first.</param>
/// <param name="Clip">Nothing is painted outside this.</param>
internal sealed record Shape(Vector2[] Points, bool IsClosed, OxyRect Clip)
{
    public required OxyColor Fill { get; init; }

    public required OxyColor Stroke { get; init; }

    public required float StrokeWidth { get; init; }

    /// <summary>The lengths of dashes and gaps in turn. Empty for a solid line.</summary>
    public required float[] Dashes { get; init; }
}

/// <summary>A line of text, which is painted over all shapes.</summary>
/// <param name="Text">What it says.</param>
/// <param name="Face">Its font.</param>
/// <param name="Size">The font size.</param>
/// <param name="Colour">Its colour.</param>
/// <param name="Placement">Takes the start of its baseline from (0, 0) to its place and angle.</param>
internal sealed record Label(string Text, Typeface Face, float Size, OxyColor Colour, Matrix3x2 Placement);
