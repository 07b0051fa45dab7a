namespace Hicr.Engine.Numerics.Quadrature;

/// <summary>Grids that have the same values along every axis.</summary>
internal static class ProductGrid
{
    /// <summary>Every point whose coordinates are all among the axis's values. The last changes fastest.</summary>
    public static List<T[]> Points<T>(T[] axis, int dimensions)
    {
        if (dimensions == 0)
            return [Array.Empty<T>()];

        var points = new List<T[]>();
        foreach (var earlier in Points(axis, dimensions - 1))
        {
            foreach (var last in axis)
                points.Add([.. earlier, last]);
        }
        return points;
    }
}
