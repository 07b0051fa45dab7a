using System.Globalization;
using System.Numerics;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using OxyPlot;

namespace Hicr.Files.Figures.Printing;

/// <summary>
/// Reads the SVG that <see cref="FigureFile"/> writes, and no other. So every format shows the very same figure.
/// </summary>
internal sealed partial class SvgReader
{
    private const int CornersOfEllipse = 24;

    // How far the baseline lies below the text's place, in font sizes, as browsers set Arial.
    private const float HangingDrop = 0.724f;
    private const float MiddleDrop = 0.264f;

    private readonly Dictionary<string, XElement> clipRectangles;
    private readonly List<Shape> shapes = [];
    private readonly List<Label> labels = [];

    private SvgReader(XElement root)
    {
        var clipPaths = root.Descendants(root.Name.Namespace + "clipPath");
        clipRectangles = clipPaths.ToDictionary(path => $"url(#{Find(path, "id")})", path => path.Elements().Single());
    }

    public static Drawing Read(string svg)
    {
        var root = XElement.Parse(svg);
        var width = Number(root, "width");
        var height = Number(root, "height");
        var reader = new SvgReader(root);
        reader.Visit(root, Vector2.Zero, new OxyRect(0, 0, width, height));
        return new Drawing(width, height, reader.shapes, reader.labels);
    }

    /// <summary>A property, whether it is an attribute or a part of the style.</summary>
    private static string? Find(XElement element, string name)
    {
        var declarations = element.Attribute("style")?.Value.Split(';') ?? [];
        var declared = declarations.FirstOrDefault(text => text.StartsWith($"{name}:", StringComparison.Ordinal));
        return declared?[(name.Length + 1)..] ?? element.Attribute(name)?.Value;
    }

    private static float[] Numbers(XElement element, string name)
    {
        var matches = NumberPattern().Matches(Find(element, name) ?? "");
        return [.. matches.Select(match => float.Parse(match.ValueSpan, CultureInfo.InvariantCulture))];
    }

    private static float Number(XElement element, string name, float otherwise = 0) =>
        Numbers(element, name) is [var number, ..] ? number : otherwise;

    private static Vector2 Point(XElement element, string x, string y) => new(Number(element, x), Number(element, y));

    private static OxyColor Colour(XElement element, string name, string otherwise)
    {
        var colour = (Find(element, name) ?? otherwise) switch
        {
            "none" => OxyColors.Transparent,
            "white" => OxyColors.White,
            "black" => OxyColors.Black,
            ['#', ..] hex => OxyColor.Parse(hex),
            var rgb => OxyColor.Parse(rgb["rgb(".Length..^1]),
        };
        var opacity = Number(element, $"{name}-opacity", otherwise: 1);
        return OxyColor.FromAColor((byte)Math.Round(colour.A * opacity), colour);
    }

    private static Vector2[] Corners(XElement element)
    {
        if (element.Name.LocalName == "ellipse")
        {
            var angles = Enumerable.Range(0, CornersOfEllipse).Select(i => MathF.Tau * i / CornersOfEllipse);
            var radii = Point(element, "rx", "ry");
            var centre = Point(element, "cx", "cy");
            return [.. angles.Select(angle => centre + radii * new Vector2(MathF.Cos(angle), MathF.Sin(angle)))];
        }

        if (element.Name.LocalName == "rect")
        {
            var corner = Point(element, "x", "y");
            var size = Point(element, "width", "height");
            return [corner, corner + size with { Y = 0 }, corner + size, corner + size with { X = 0 }];
        }

        return [.. Numbers(element, "points").Chunk(2).Select(pair => new Vector2(pair))];
    }

    [GeneratedRegex(@"-?\d+(\.\d+)?([eE][-+]?\d+)?")]
    private static partial Regex NumberPattern();

    private void Visit(XElement element, Vector2 offset, OxyRect clip)
    {
        if (Numbers(element, "transform") is [var right, var down, ..])
            offset += new Vector2(right, down);
        if (Find(element, "clip-path") is { } reference)
        {
            var corners = Array.ConvertAll(Corners(clipRectangles[reference]), corner => corner + offset);
            clip = clip.Intersect(OxyRect.Create(corners[0].X, corners[0].Y, corners[2].X, corners[2].Y));
        }

        switch (element.Name.LocalName)
        {
            case "svg" or "g":
                foreach (var child in element.Elements())
                    Visit(child, offset, clip);
                break;
            case "polyline" or "polygon" or "rect" or "ellipse":
                AddShape(element, offset, clip);
                break;
            case "text":
                AddLabel(element, offset + Point(element, "x", "y"));
                break;
            case "defs" or "desc":
                break;
            default:
                throw new NotSupportedException($"A figure has the element {element.Name}, which cannot be printed.");
        }
    }

    private void AddShape(XElement element, Vector2 offset, OxyRect clip)
    {
        var points = Array.ConvertAll(Corners(element), corner => corner + offset);
        if (points.Length < 2)
            return;

        var shape = new Shape(points, IsClosed: element.Name.LocalName != "polyline", clip)
        {
            Fill = Colour(element, "fill", otherwise: "black"),
            Stroke = Colour(element, "stroke", otherwise: "none"),
            StrokeWidth = Number(element, "stroke-width", otherwise: 1),
            Dashes = Numbers(element, "stroke-dasharray"),
        };
        shapes.Add(shape);
    }

    private void AddLabel(XElement element, Vector2 place)
    {
        var text = FigureText.FromOxyPlot(element.Value);
        if (text.Length == 0)
            return;

        var size = Number(element, "font-size");
        var face = Find(element, "font-weight") == "bold" ? Typeface.Bold : Typeface.Regular;
        var shareBeforePlace = Find(element, "text-anchor") switch
        {
            "middle" => 0.5f,
            "end" => 1,
            _ => 0,
        };
        var drop = Find(element, "dominant-baseline") switch
        {
            "hanging" => HangingDrop,
            "middle" => MiddleDrop,
            _ => 0,
        };
        var degrees = Numbers(element, "transform") is [_, _, var rotation] ? rotation : 0;

        var placement =
            Matrix3x2.CreateTranslation(-shareBeforePlace * face.Width(text, size), drop * size)
            * Matrix3x2.CreateRotation(float.DegreesToRadians(degrees))
            * Matrix3x2.CreateTranslation(place);
        labels.Add(new Label(text, face, size, Colour(element, "fill", otherwise: "black"), placement));
    }
}
