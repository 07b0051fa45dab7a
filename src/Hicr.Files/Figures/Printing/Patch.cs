using System.Numerics;
using OxyPlot;

namespace Hicr.Files.Figures.Printing;

/// <summary>
/// An area of one colour, in the pixels of an image. It paints itself by scan lines, with the nonzero winding rule and
/// smooth edges.
/// </summary>
internal sealed class Patch
{
    public const int BytesPerPixel = 3;

    private const int ScanLinesPerRow = 5;

    private readonly OxyColor colour;
    private readonly OxyRect bounds;
    private readonly List<(Vector2 From, Vector2 To)> edges = [];

    public Patch(IEnumerable<Vector2[]> polygons, OxyColor colour, OxyRect clip)
    {
        this.colour = colour;
        var least = Vector2.PositiveInfinity;
        var greatest = Vector2.NegativeInfinity;
        foreach (var polygon in polygons)
        {
            foreach (var (index, corner) in polygon.Index())
            {
                edges.Add((corner, polygon[(index + 1) % polygon.Length]));
                least = Vector2.Min(least, corner);
                greatest = Vector2.Max(greatest, corner);
            }
        }

        if (edges.Count > 0)
            bounds = clip.Intersect(OxyRect.Create(least.X, least.Y, greatest.X, greatest.Y));
    }

    /// <summary>Paints its part of one row of the image, which holds red, green and blue for each pixel.</summary>
    /// <param name="y">The row's number, from the top.</param>
    /// <param name="row">Its pixels.</param>
    /// <param name="coverage">Room for a number for each pixel. It comes full of zeros, and is left so.</param>
    public void Paint(int y, Span<byte> row, Span<float> coverage)
    {
        if (y + 1 <= bounds.Top || y >= bounds.Bottom)
            return;

        for (var line = 0; line < ScanLinesPerRow; line++)
        {
            var height = y + (line + 0.5f) / ScanLinesPerRow;
            if (height >= bounds.Top && height < bounds.Bottom)
                Scan(height, coverage);
        }

        for (var x = (int)bounds.Left; x < Math.Min(bounds.Right, coverage.Length); x++)
        {
            if (coverage[x] > 0)
                Blend(row[(BytesPerPixel * x)..], coverage[x] * colour.A / byte.MaxValue);
            coverage[x] = 0;
        }
    }

    private void Scan(float height, Span<float> coverage)
    {
        List<(float X, int Turn)> crossings = [];
        foreach (var (from, to) in edges)
        {
            if (from.Y <= height == to.Y <= height)
                continue;
            var x = float.Lerp(from.X, to.X, (height - from.Y) / (to.Y - from.Y));
            crossings.Add((x, from.Y < to.Y ? 1 : -1));
        }

        crossings.Sort();
        var winding = 0;
        for (var i = 0; i < crossings.Count - 1; i++)
        {
            winding += crossings[i].Turn;
            if (winding != 0)
                Cover(crossings[i].X, crossings[i + 1].X, coverage);
        }
    }

    private void Cover(float from, float to, Span<float> coverage)
    {
        from = Math.Max(from, (float)bounds.Left);
        to = Math.Min(to, Math.Min((float)bounds.Right, coverage.Length));
        if (from >= to)
            return;
        for (var x = (int)from; x < to; x++)
            coverage[x] += (Math.Min(to, x + 1) - Math.Max(from, x)) / ScanLinesPerRow;
    }

    private void Blend(Span<byte> pixel, float opacity)
    {
        ReadOnlySpan<byte> paint = [colour.R, colour.G, colour.B];
        for (var channel = 0; channel < BytesPerPixel; channel++)
            pixel[channel] = (byte)MathF.Round(float.Lerp(pixel[channel], paint[channel], Math.Min(1, opacity)));
    }
}
