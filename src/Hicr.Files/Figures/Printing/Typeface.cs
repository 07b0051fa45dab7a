using System.Numerics;
using System.Text;
using SixLabors.Fonts;
using SixLabors.Fonts.Unicode;

namespace Hicr.Files.Figures.Printing;

/// <summary>
/// Liberation Sans, which has Arial's widths. It is built in, so that a figure is the same on every machine.
/// </summary>
internal sealed class Typeface
{
    public const string FamilyName = "Liberation Sans";

    private readonly FontFamily family;

    private Typeface(string name, bool isBold)
    {
        Name = name;
        IsBold = isBold;
        using var resource = typeof(Typeface).Assembly.GetManifestResourceStream($"{name}.ttf")!;
        File = new byte[resource.Length];
        resource.ReadExactly(File);
        family = new FontCollection().Add(new MemoryStream(File));
    }

    public static Typeface Regular { get; } = new("LiberationSans-Regular", isBold: false);

    public static Typeface Bold { get; } = new("LiberationSans-Bold", isBold: true);

    public string Name { get; }

    public bool IsBold { get; }

    /// <summary>The TrueType file.</summary>
    public byte[] File { get; }

    public bool Has(Rune letter) =>
        Options(size: 1).Font.TryGetGlyphs(new CodePoint(letter.Value), out var glyphs)
        && glyphs[0].GlyphMetrics.GlyphType != GlyphType.Fallback;

    public float Width(string text, float size) => TextMeasurer.MeasureAdvance(text, Options(size)).Width;

    /// <summary>The letters' outlines as polygons, with the baseline starting at (0, 0).</summary>
    public IEnumerable<Vector2[]> Outlines(string text, float size)
    {
        var options = Options(size);
        var tracer = new GlyphTracer();
        TextRenderer.RenderTextTo(tracer, text, options);

        // The library measures from the top of the line. An H stands on the baseline.
        var baseline = new Vector2(0, TextMeasurer.MeasureBounds("H", options).Bottom);
        return tracer.Contours.Select(contour => Array.ConvertAll(contour, point => point - baseline));
    }

    /// <summary>The PDF has no kerning, so it is left out of the widths too.</summary>
    private TextOptions Options(float size) =>
        new(family.CreateFont(size, IsBold ? FontStyle.Bold : FontStyle.Regular)) { KerningMode = KerningMode.None };
}
