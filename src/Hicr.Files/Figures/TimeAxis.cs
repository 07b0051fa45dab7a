using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Inference.Classical;
using Hicr.Engine.Inference.ErrorBars;
using Hicr.Files.Report;

namespace Hicr.Files.Figures;

/// <summary>
/// The stretch of time over which curves are drawn. They stop where few people remain, because a plunge on the last
/// two would catch the eye and mean nothing.
/// </summary>
internal sealed class TimeAxis
{
    public const string Note = "Curves stop where fewer than ten people are at risk, unless that is so all along.";

    private const int FewestAtRisk = 10;

    private readonly double origin;

    public TimeAxis(DataSummary data, Labels labels, LifeTable everybody)
    {
        origin = data.Origin;
        Everybody = everybody;
        Scale = Scale.Linear(labels.TimeTitle, origin, LastWithEnough(everybody));
    }

    public LifeTable Everybody { get; }

    public Scale Scale { get; }

    public double EndOf(LifeTable group) => Math.Min(LastWithEnough(group), Scale.To);

    /// <summary>An empty panel, with the group's numbers at risk under it.</summary>
    public Panel Panel(string title, Scale y, LifeTable group) =>
        new(title, Scale, y) { AtRisk = time => AtRisk(group, time) };

    /// <summary>The part of a curve that is drawn for a group.</summary>
    public List<(double X, Estimate Y)> Cut(IEnumerable<(double X, Estimate Y)> curve, LifeTable group)
    {
        var end = EndOf(group);
        List<(double X, Estimate Y)> points = [];
        foreach (var point in curve)
        {
            if (point.X <= end)
            {
                points.Add(point);
                continue;
            }

            if (points is [.., var last])
                points.Add((end, Between(last.Y, point.Y, (end - last.X) / (point.X - last.X))));
            break;
        }

        return points;
    }

    /// <summary>The same for a curve without a band.</summary>
    public List<(double X, double Y)> Cut(IEnumerable<(double X, double Y)> curve, LifeTable group)
    {
        var unbanded = curve.Select(point => (point.X, new Estimate(point.Y, double.NaN, double.NaN)));
        return Cut(unbanded, group).ConvertAll(point => (point.X, point.Y.Value));
    }

    private static Estimate Between(Estimate from, Estimate to, double share) =>
        new(
            double.Lerp(from.Value, to.Value, share),
            double.Lerp(from.Low, to.Low, share),
            double.Lerp(from.High, to.High, share)
        );

    private double LastWithEnough(LifeTable group) =>
        group.LastTimeWith(FewestAtRisk) is { } time && time > origin ? time : group.LastTime;

    /// <summary>Whoever enters at the very start counts there, although risk begins just after.</summary>
    private int AtRisk(LifeTable group, double time) =>
        time > origin ? group.AtRisk(time) : Math.Max(group.AtRisk(origin), group.AtRisk(Math.BitIncrement(origin)));
}
