using Hicr.Engine.Inference.Curves;

namespace Hicr.Files.Report;

/// <summary>The time at which a group's numbers are quoted: the last round one with enough people at risk.</summary>
internal static class QuotedTime
{
    private const int MinPeopleAtRisk = 10;

    /// <summary>Its index among the times of the group's fitted curves.</summary>
    public static int FindIndex(ObservedGroup group)
    {
        var times = group.Fitted.Times;
        var last = LastWithEnoughAtRisk(group);
        var roundStep = TimeGrid.RoundStep((times[last] - times[0]) / 10);
        for (var t = last; t > 0; t--)
        {
            if (IsMultiple(times[t], roundStep))
                return t;
        }

        return last;
    }

    /// <summary>Enough is ten people and a tenth of the largest risk set, or all of a group smaller than ten.</summary>
    private static int LastWithEnoughAtRisk(ObservedGroup group)
    {
        var atRisk = Array.ConvertAll(group.Fitted.Times, group.Observed.AtRisk);
        var largest = atRisk.Max();
        var enough = Math.Min(largest, Math.Max(MinPeopleAtRisk, largest / 10.0));
        var last = Array.FindLastIndex(atRisk, people => people >= enough);

        // At the first time nothing has happened yet.
        var earliest = Math.Min(1, atRisk.Length - 1);
        return Math.Max(last, earliest);
    }

    private static bool IsMultiple(double time, double step) => Math.Abs(Math.IEEERemainder(time / step, 1)) < 1e-9;
}
