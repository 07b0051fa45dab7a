using System.Globalization;
using Hicr.Engine.Frame.BaseHazards;
using Hicr.Engine.Numerics.Ordering;

namespace Hicr.Engine.Inference.Curves;

/// <summary>
/// The times at which hazards are evaluated: the ends and the middles of intervals that stop at every knot and every time
/// asked for. Towards the origin the intervals shrink geometrically, which resolves a hazard of any size equally well.
/// </summary>
internal sealed class TimeGrid
{
    private const int Depths = 24;
    private const double MaxRatio = 2.51,
        Unresolved = 1e-5;

    /// <param name="basis">Gives the origin and the knots.</param>
    /// <param name="times">The times asked for, in any order and none before the origin.</param>
    /// <param name="depth">From <see cref="Depth"/>: how close to the origin the first interval ends.</param>
    public TimeGrid(Basis basis, double[] times, int depth)
    {
        (Times, Origin) = (times, basis.Origin);
        var (last, lastKnot) = (times.Max(), basis.KnotTimes[^1]);
        var widest = Span(basis) / Math.Max(16, (basis is EvenBasis ? 5 : 0) * basis.Count);
        var stops = Sorted.Distinct([.. times, .. basis.KnotTimes, EarlyTimes(basis)[depth]]);
        List<double> nodes = [Origin];
        foreach (var stop in stops.Where(stop => stop > Origin && stop <= last))
        {
            while (nodes[^1] < stop)
            {
                double from = nodes[^1] - Origin,
                    to = stop - Origin;
                // Far past the last knot the base hazards are flat, and only the ratio needs a limit.
                double byWidth =
                    from < 2 * (lastKnot - Origin) ? from + (to - from) / Math.Ceiling((to - from) / widest) : to;
                var byRatio =
                    from > 0
                        ? from * Math.Pow(to / from, 1 / Math.Ceiling(Math.Log(to / from) / Math.Log(MaxRatio)))
                        : to;
                var next = Math.Min(byWidth, byRatio);
                var isLast = !(next < to * (1 - 1e-9) && Origin + next > nodes[^1]);
                nodes.Add(Origin + (from > 0 ? Math.Sqrt(from * (isLast ? to : next)) : (isLast ? to : next) / 2));
                nodes.Add(isLast ? stop : Origin + next);
            }
        }

        Nodes = [.. nodes];
        double[] ends = [.. nodes.Where((_, i) => i % 2 == 0)];
        Places = Array.ConvertAll(times, time => Sorted.CountUpTo(ends, time) - 1);
    }

    public double Origin { get; }

    public double[] Times { get; }

    /// <summary>The origin, and then each interval's middle and end.</summary>
    public double[] Nodes { get; }

    /// <summary>For each time asked for, how many intervals lead up to it.</summary>
    public int[] Places { get; }

    /// <summary>Times ever closer to the origin, at which survival shows how early events come.</summary>
    public static double[] EarlyTimes(Basis basis) =>
        [
            .. Enumerable
                .Range(3, Depths)
                .Select(k => basis.Origin + Math.Max(Span(basis) * Math.Pow(4, -k), 1e-13 * basis.Origin)),
        ];

    /// <summary>The first of the <see cref="EarlyTimes"/> before which next to nobody has an event.</summary>
    public static int Depth(double[] survival) =>
        Array.FindIndex(survival, value => value > 1 - Unresolved) is >= 0 and var depth ? depth : Depths - 1;

    /// <summary>Round times across the follow-up, closer together at its start, and both of its ends.</summary>
    public static double[] RoundTimes(double origin, double last)
    {
        if (!(last > origin))
            return [origin];
        var step = RoundStep((last - origin) / 50);
        var even = Enumerable.Range(0, 52).Select(i => (Math.Floor(origin / step) + i) * step);
        double[] early = origin == 0 ? [0.01, 0.02, 0.05, 0.1, 0.2, 0.5] : [];
        return Sorted.Distinct([
            origin,
            last,
            .. even.Concat(early.Select(part => part * step)).Select(Tidy).Where(time => time > origin && time < last),
        ]);
    }

    /// <summary>The least of 1, 2 or 5 times a power of ten that is at least the value.</summary>
    public static double RoundStep(double value)
    {
        var power = Math.Pow(10, Math.Floor(Math.Log10(value)));
        return power
            * (
                (value / power) switch
                {
                    <= 1 => 1,
                    <= 2 => 2,
                    <= 5 => 5,
                    _ => 10,
                }
            );
    }

    // 3 × 0.1 is to be written as 0.3.
    private static double Tidy(double time) =>
        double.Parse(time.ToString("G14", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    private static double Span(Basis basis) =>
        basis.KnotTimes[^1] > basis.Origin ? basis.KnotTimes[^1] - basis.Origin : 1;
}
