using OxyPlot;
using PdfSharp.Drawing;
using PdfSharp.Fonts;
using PdfSharp.Pdf;

namespace Hicr.Files.Figures.Printing;

/// <summary>A figure as a PDF of one page, with vector lines and real text in an embedded font.</summary>
internal static class PdfFigure
{
    private const double PointsPerPixel = 72 / Drawing.PixelsPerInch;

    /// <summary>PDFsharp keeps its fonts in static caches.</summary>
    private static readonly Lock Gate = new();

    static PdfFigure() => GlobalFontSettings.FontResolver = new BuiltInFonts();

    public static void Write(Stream stream, Drawing drawing)
    {
        lock (Gate)
        {
            using var document = new PdfDocument();

            // PDFsharp leaves the checksum off what it packs, and checks before printing complain of that.
            document.Options.NoCompression = true;
            document.Options.CompressContentStreams = false;
            document.Info.Creator = $"hicr {Product.Version}";
            var page = document.AddPage();
            page.Width = XUnit.FromPoint(drawing.Width * PointsPerPixel);
            page.Height = XUnit.FromPoint(drawing.Height * PointsPerPixel);
            using (var graphics = XGraphics.FromPdfPage(page))
            {
                graphics.ScaleTransform(PointsPerPixel);
                foreach (var shape in drawing.Shapes)
                    Draw(graphics, shape);
                foreach (var label in drawing.Labels)
                    Draw(graphics, label);
            }

            document.Save(stream, closeStream: false);
        }
    }

    private static void Draw(XGraphics graphics, Shape shape)
    {
        var state = graphics.Save();
        graphics.IntersectClip(new XRect(shape.Clip.Left, shape.Clip.Top, shape.Clip.Width, shape.Clip.Height));
        var points = Array.ConvertAll(shape.Points, point => new XPoint(point.X, point.Y));
        if (shape.Fill.IsVisible())
            graphics.DrawPolygon(new XSolidBrush(Convert(shape.Fill)), points, XFillMode.Winding);
        if (shape.Stroke.IsVisible() && shape.StrokeWidth > 0)
        {
            var pen = new XPen(Convert(shape.Stroke), shape.StrokeWidth) { LineJoin = XLineJoin.Round };

            // PDFsharp measures dashes in line widths.
            if (shape.Dashes.Length > 0)
                pen.DashPattern = Array.ConvertAll(shape.Dashes, length => (double)length / shape.StrokeWidth);
            graphics.DrawLines(pen, shape.IsClosed ? [.. points, points[0]] : points);
        }

        graphics.Restore(state);
    }

    private static void Draw(XGraphics graphics, Label label)
    {
        var state = graphics.Save();
        var matrix = label.Placement;
        graphics.MultiplyTransform(new XMatrix(matrix.M11, matrix.M12, matrix.M21, matrix.M22, matrix.M31, matrix.M32));
        var style = label.Face.IsBold ? XFontStyleEx.Bold : XFontStyleEx.Regular;
        var font = new XFont(Typeface.FamilyName, label.Size, style, XPdfFontOptions.UnicodeDefault);
        graphics.DrawString(label.Text, font, new XSolidBrush(Convert(label.Colour)), 0, 0);
        graphics.Restore(state);
    }

    private static XColor Convert(OxyColor colour) => XColor.FromArgb(colour.A, colour.R, colour.G, colour.B);

    private sealed class BuiltInFonts : IFontResolver
    {
        public FontResolverInfo ResolveTypeface(string familyName, bool bold, bool italic) =>
            new((bold ? Typeface.Bold : Typeface.Regular).Name);

        public byte[] GetFont(string faceName) =>
            (faceName == Typeface.Bold.Name ? Typeface.Bold : Typeface.Regular).File;
    }
}
