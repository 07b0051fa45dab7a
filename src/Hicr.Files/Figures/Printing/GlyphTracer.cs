using System.Numerics;
using SixLabors.Fonts;

namespace Hicr.Files.Figures.Printing;

/// <summary>Collects the outlines of letters, with each Bézier curve as a few straight pieces.</summary>
internal sealed class GlyphTracer : IGlyphRenderer
{
    private const int PiecesPerCurve = 6;

    private readonly List<Vector2> current = [];

    public List<Vector2[]> Contours { get; } = [];

    public void BeginFigure() => current.Clear();

    public void MoveTo(Vector2 point) => current.Add(point);

    public void LineTo(Vector2 point) => current.Add(point);

    public void QuadraticBezierTo(Vector2 secondControlPoint, Vector2 point) =>
        AddCurve([current[^1], secondControlPoint, point]);

    public void CubicBezierTo(Vector2 secondControlPoint, Vector2 thirdControlPoint, Vector2 point) =>
        AddCurve([current[^1], secondControlPoint, thirdControlPoint, point]);

    public void EndFigure() => Contours.Add([.. current]);

    public bool BeginGlyph(in FontRectangle bounds, in GlyphRendererParameters parameters) => true;

    public TextDecorations EnabledDecorations() => TextDecorations.None;

    public void EndGlyph() { }

    public void BeginText(in FontRectangle bounds) { }

    public void EndText() { }

    public void SetDecoration(TextDecorations textDecorations, Vector2 start, Vector2 end, float thickness) { }

    /// <summary>De Casteljau's algorithm.</summary>
    private static Vector2 PointOnCurve(Vector2[] controls, float share)
    {
        while (controls.Length > 1)
            controls = [.. controls.Zip(controls.Skip(1), (from, to) => Vector2.Lerp(from, to, share))];
        return controls[0];
    }

    private void AddCurve(Vector2[] controls)
    {
        for (var piece = 1; piece <= PiecesPerCurve; piece++)
            current.Add(PointOnCurve(controls, (float)piece / PiecesPerCurve));
    }
}
