namespace Hicr.Engine.Numerics.Roots;

/// <summary>Root finding by halving an interval.</summary>
internal static class Bisection
{
    // Leaves 2⁻⁵⁰ of the interval, which is about the precision of a double.
    private const int Halvings = 50;

    /// <summary>
    /// The first x in (low, high] at which a rising function reaches the target. It must do so by high.
    /// </summary>
    public static double Solve(Func<double, double> rising, double target, double low, double high)
    {
        for (var step = 0; step < Halvings; step++)
        {
            var middle = (low + high) / 2;
            if (rising(middle) < target)
                low = middle;
            else
                high = middle;
        }
        return high;
    }
}
