using System.Buffers.Binary;
using System.IO.Compression;
using System.IO.Hashing;
using System.Numerics;
using OxyPlot;

namespace Hicr.Files.Figures.Printing;

/// <summary>
/// A figure as a PNG at 300 dpi. It is painted here, because the libraries that could do so either need native code
/// for each platform, or charge for some uses.
/// </summary>
internal static class PngFigure
{
    private const int DotsPerInch = 300;
    private const float Zoom = DotsPerInch / Drawing.PixelsPerInch;
    private const double InchesPerMetre = 1 / 0.0254;

    private static ReadOnlySpan<byte> Signature => [0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a];

    public static void Write(Stream stream, Drawing drawing)
    {
        var width = (int)Math.Ceiling(Zoom * drawing.Width);
        var height = (int)Math.Ceiling(Zoom * drawing.Height);
        var dotsPerMetre = BigEndian((int)Math.Round(DotsPerInch * InchesPerMetre));

        // Eight bits for each of red, green and blue; the only compression and filtering; no interlacing.
        byte[] pixelFormat = [8, 2, 0, 0, 0];
        const byte InMetres = 1;

        stream.Write(Signature);
        WriteChunk(stream, [.. "IHDR"u8, .. BigEndian(width), .. BigEndian(height), .. pixelFormat]);
        WriteChunk(stream, [.. "pHYs"u8, .. dotsPerMetre, .. dotsPerMetre, InMetres]);
        WriteChunk(stream, [.. "IDAT"u8, .. PackedRows(drawing, width, height)]);
        WriteChunk(stream, [.. "IEND"u8]);
    }

    /// <summary>Rows are painted and packed one by one, so that a tall figure takes little memory.</summary>
    private static byte[] PackedRows(Drawing drawing, int width, int height)
    {
        const byte NoFilter = 0;
        List<Patch> patches = [.. Patches(drawing, new OxyRect(0, 0, width, height))];
        var row = new byte[Patch.BytesPerPixel * width];
        var coverage = new float[width];
        using var packed = new MemoryStream();
        using (var packer = new ZLibStream(packed, CompressionLevel.Optimal))
        {
            for (var y = 0; y < height; y++)
            {
                Array.Fill(row, byte.MaxValue);
                foreach (var patch in patches)
                    patch.Paint(y, row, coverage);
                packer.WriteByte(NoFilter);
                packer.Write(row);
            }
        }

        return packed.ToArray();
    }

    private static IEnumerable<Patch> Patches(Drawing drawing, OxyRect image)
    {
        var zoom = Matrix3x2.CreateScale(Zoom);
        foreach (var shape in drawing.Shapes)
        {
            var area = shape.Clip;
            var clip = new OxyRect(Zoom * area.Left, Zoom * area.Top, Zoom * area.Width, Zoom * area.Height);
            if (shape.Fill.IsVisible())
                yield return new Patch(Moved([shape.Points], zoom), shape.Fill, clip);
            if (shape.Stroke.IsVisible() && shape.StrokeWidth > 0)
                yield return new Patch(Moved(Strokes.Outline(shape), zoom), shape.Stroke, clip);
        }

        foreach (var label in drawing.Labels)
        {
            var outlines = label.Face.Outlines(label.Text, label.Size);
            yield return new Patch(Moved(outlines, label.Placement * zoom), label.Colour, image);
        }
    }

    private static IEnumerable<Vector2[]> Moved(IEnumerable<Vector2[]> polygons, Matrix3x2 move) =>
        polygons.Select(polygon => Array.ConvertAll(polygon, corner => Vector2.Transform(corner, move)));

    /// <summary>The chunk begins with its name of four letters, which its length leaves out.</summary>
    private static void WriteChunk(Stream stream, byte[] chunk)
    {
        stream.Write(BigEndian(chunk.Length - 4));
        stream.Write(chunk);
        stream.Write(BigEndian((int)Crc32.HashToUInt32(chunk)));
    }

    private static byte[] BigEndian(int number)
    {
        var bytes = new byte[sizeof(int)];
        BinaryPrimitives.WriteInt32BigEndian(bytes, number);
        return bytes;
    }
}
