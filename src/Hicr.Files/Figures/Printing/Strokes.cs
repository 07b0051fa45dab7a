using System.Numerics;

namespace Hicr.Files.Figures.Printing;

/// <summary>
/// The area that a pen covers, as polygons. All turn the same way, so where they overlap they paint only once.
/// </summary>
internal static class Strokes
{
    private const int CornersOfJoint = 8;

    public static IEnumerable<Vector2[]> Outline(Shape shape)
    {
        Vector2[] line = shape.IsClosed ? [.. shape.Points, shape.Points[0], shape.Points[1]] : shape.Points;
        var radius = shape.StrokeWidth / 2;
        foreach (var dash in shape.Dashes.Length == 0 ? [line] : Dashes(line, shape.Dashes))
        {
            foreach (var (from, to) in dash.Zip(dash.Skip(1)).Where(ends => ends.First != ends.Second))
                yield return Bar(from, to, radius);
            foreach (var corner in dash[1..^1])
                yield return Joint(corner, radius);
        }
    }

    private static List<Vector2[]> Dashes(Vector2[] line, float[] pattern)
    {
        // Dashes and gaps alike, in turn.
        List<List<Vector2>> pieces =
        [
            [line[0]],
        ];
        var lengthLeft = pattern[0];
        foreach (var target in line[1..])
        {
            var place = pieces[^1][^1];
            while (Vector2.Distance(place, target) > lengthLeft)
            {
                place += lengthLeft * Vector2.Normalize(target - place);
                pieces[^1].Add(place);
                lengthLeft = pattern[pieces.Count % pattern.Length];
                pieces.Add([place]);
            }

            lengthLeft -= Vector2.Distance(place, target);
            pieces[^1].Add(target);
        }

        return [.. pieces.Where((_, index) => index % 2 == 0).Select(piece => piece.ToArray())];
    }

    private static Vector2[] Bar(Vector2 from, Vector2 to, float radius)
    {
        var direction = Vector2.Normalize(to - from);
        var across = radius * new Vector2(-direction.Y, direction.X);
        return [from + across, to + across, to - across, from - across];
    }

    private static Vector2[] Joint(Vector2 centre, float radius)
    {
        var angles = Enumerable.Range(0, CornersOfJoint).Select(i => -MathF.Tau * i / CornersOfJoint);
        return [.. angles.Select(angle => centre + radius * new Vector2(MathF.Cos(angle), MathF.Sin(angle)))];
    }
}
