using System.Globalization;
using Hicr.Engine.Frame.BaseHazards;
using Hicr.Engine.Models.Core;
using Hicr.Engine.Numerics.Ordering;

namespace Hicr.Engine.Inference.Curves;

/// <summary>
/// The times at which hazards are evaluated: the ends and middles of intervals that stop at every knot, every time
/// asked for, and both sides of every step in a hazard. Towards the origin the intervals shrink geometrically, which
/// resolves a hazard of any size equally well.
/// </summary>
internal sealed class TimeGrid
{
    // Counted from the origin, an interval ends at most this many times later than it starts.
    private const double MaxRatio = 2.51;

    // How many intervals at least cover the knots' span, and each bump of an even basis.
    private const int LeastIntervals = 16;
    private const int IntervalsPerBump = 5;

    // The first interval ends at 4⁻³, 4⁻⁴, … of the knots' span: the first of these before which at most the
    // unresolved share of people have an event.
    private const int Depths = 24;
    private const int FirstDepthPower = 3;
    private const double UnresolvedShare = 1e-5;

    // Times that differ by a smaller share are the same but for rounding.
    private const double SameTime = 1e-9;

    // A time after the origin must be later by this share of it, or rounding would lose the difference.
    private const double LeastShareOfOrigin = 1e-13;

    private const int RoundTimeSteps = 50;
    private static readonly double[] SharesOfFirstStep = [0.01, 0.02, 0.05, 0.1, 0.2, 0.5];

    // Where intervals begin within the burst that stands for a jump, as shares of it.
    private static readonly double[] SharesOfBurst = [0, 1.0 / 256, 1.0 / 64, 1.0 / 16, 1.0 / 8, 1.0 / 4, 1.0 / 2];

    private readonly double maxWidth;

    // From this long after the origin the base hazards are flat, and only the ratio needs a limit.
    private readonly double flatFrom;

    /// <param name="shape">Gives the origin, the knots and the steps.</param>
    /// <param name="times">The times asked for, in any order and none before the origin.</param>
    /// <param name="depth">From <see cref="Depth"/>: how close to the origin the first interval ends.</param>
    /// <param name="changes">Further times after which a hazard steps, as along a person's path.</param>
    public TimeGrid(ModelShape shape, double[] times, int depth, params double[] changes)
    {
        var basis = shape.Basis;
        Times = times;
        Origin = basis.Origin;
        var intervalsForBumps = basis.Smooth is EvenBasis ? IntervalsPerBump * basis.Smooth.Count : 0;
        maxWidth = KnotSpan(basis) / Math.Max(LeastIntervals, intervalsForBumps);
        flatFrom = 2 * (basis.KnotTimes[^1] - Origin);

        var lastTime = times.Max();
        var stops = Sorted.Distinct([
            .. times,
            .. basis.KnotTimes,
            EarlyTimes(basis)[depth],
            .. StopsAtSteps(shape, changes),
        ]);
        List<double> nodes = [Math.Min(Origin, stops[0])];
        foreach (var stop in stops.Where(stop => stop <= lastTime))
        {
            while (nodes[^1] < stop)
                AddInterval(nodes, stop);
        }

        Nodes = [.. nodes];
        double[] ends = [.. nodes.Where((_, i) => i % 2 == 0)];
        IntervalsUpTo = Array.ConvertAll(times, time => Sorted.CountUpTo(ends, time) - 1);
    }

    public double Origin { get; }

    /// <summary>The times asked for.</summary>
    public double[] Times { get; }

    /// <summary>The <see cref="Start"/>, then each interval's middle and end. Interval i starts at node 2i.</summary>
    public double[] Nodes { get; }

    /// <summary>When nobody has had an event yet: the origin, or just before it if there is a jump there.</summary>
    public double Start => Nodes[0];

    public int Intervals => Nodes.Length / 2;

    /// <summary>For each time asked for, how many intervals lead up to it.</summary>
    public int[] IntervalsUpTo { get; }

    /// <summary>
    /// Times ever closer to the origin and then the origin, at which survival shows how early events come.
    /// </summary>
    public static double[] EarlyTimes(Basis basis)
    {
        var times = new double[Depths + 1];
        times[Depths] = basis.Origin;
        for (var depth = 0; depth < Depths; depth++)
        {
            var sinceOrigin = KnotSpan(basis) * Math.Pow(4, -(FirstDepthPower + depth));
            times[depth] = basis.Origin + Math.Max(sinceOrigin, LeastShareOfOrigin * basis.Origin);
        }
        return times;
    }

    /// <summary>Given survival at the <see cref="EarlyTimes"/>, the first by which few have had an event.</summary>
    public static int Depth(double[] survival)
    {
        // A jump at the origin has intervals of its own, so the share is of those who outlast it.
        var depth = Array.FindIndex(survival, 0, Depths, value => value > (1 - UnresolvedShare) * survival[Depths]);
        return depth >= 0 ? depth : Depths - 1;
    }

    /// <summary>Round times across the follow-up, closer together at its start, and both of its ends.</summary>
    public static double[] RoundTimes(double origin, double last)
    {
        if (!(last > origin))
            return [origin];

        var step = RoundStep((last - origin) / RoundTimeSteps);
        var firstMultiple = Math.Floor(origin / step);
        List<double> times = [];
        for (var i = 0; i <= RoundTimeSteps + 1; i++)
            times.Add((firstMultiple + i) * step);
        if (origin == 0)
            times.AddRange(SharesOfFirstStep.Select(share => share * step));

        var inside = times.Select(DropRoundingError).Where(time => time > origin && time < last);
        return Sorted.Distinct([origin, last, .. inside]);
    }

    /// <summary>The least of 1, 2 or 5 times a power of ten that is at least the value.</summary>
    public static double RoundStep(double value)
    {
        var power = Math.Pow(10, Math.Floor(Math.Log10(value)));
        var multiple = (value / power) switch
        {
            <= 1 => 1,
            <= 2 => 2,
            <= 5 => 5,
            _ => 10,
        };
        return power * multiple;
    }

    /// <summary>
    /// A hazard at a step is that of one side only. So the nearest time on the other side is a stop too, and no
    /// interval of any width has the step at its end.
    /// </summary>
    private static List<double> StopsAtSteps(ModelShape shape, double[] changes)
    {
        double[] cuts =
        [
            .. shape.ShapeTerms.Steps,
            .. shape.Basis.LateOrigins,
            .. changes.Where(change => change >= shape.Basis.Origin),
        ];
        List<double> stops = [.. cuts, .. cuts.Select(Math.BitIncrement)];
        if (shape.Basis is JumpBasis jump)
        {
            stops.AddRange(SharesOfBurst.Select(share => double.Lerp(jump.BurstStart, jump.HeapTime, share)));
            stops.AddRange(Math.BitDecrement(jump.BurstStart), Math.BitDecrement(jump.HeapTime), jump.HeapTime);
        }

        return stops;
    }

    /// <summary>Adds the middle and the end of the next interval on the way to a stop.</summary>
    private void AddInterval(List<double> nodes, double stop)
    {
        // Before the origin there is no log time.
        if (nodes[^1] < Origin)
        {
            nodes.AddRange((nodes[^1] + stop) / 2, stop);
            return;
        }

        var from = nodes[^1] - Origin;
        var to = stop - Origin;
        var next = Math.Min(EndByWidth(from, to), EndByRatio(from, to));
        var endsBeforeStop = next < to * (1 - SameTime) && Origin + next > nodes[^1];
        var end = endsBeforeStop ? next : to;

        // The middle is in log time, which the first interval does not have.
        var middle = from > 0 ? Math.Sqrt(from * end) : end / 2;
        nodes.Add(Origin + middle);
        nodes.Add(endsBeforeStop ? Origin + next : stop);
    }

    /// <summary>The first end, if [from, to] is cut into the fewest equal widths within the limit.</summary>
    private double EndByWidth(double from, double to)
    {
        if (from >= flatFrom)
            return to;

        var pieces = Math.Ceiling((to - from) / maxWidth);
        return from + (to - from) / pieces;
    }

    /// <summary>The first end, if [from, to] is cut into the fewest equal ratios within the limit.</summary>
    private static double EndByRatio(double from, double to)
    {
        if (from <= 0)
            return to;

        var pieces = Math.Ceiling(Math.Log(to / from) / Math.Log(MaxRatio));
        return from * Math.Pow(to / from, 1 / pieces);
    }

    // 3 × 0.1 is to be written as 0.3.
    private static double DropRoundingError(double time) =>
        double.Parse(time.ToString("G14", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    /// <summary>The time from the origin to the last knot, or 1 if there is none.</summary>
    private static double KnotSpan(Basis basis) =>
        basis.KnotTimes[^1] > basis.Origin ? basis.KnotTimes[^1] - basis.Origin : 1;
}
