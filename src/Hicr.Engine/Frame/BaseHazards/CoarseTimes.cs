using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Numerics.Ordering;

namespace Hicr.Engine.Frame.BaseHazards;

/// <summary>
/// Follow-up in a few whole years or bands, as registries publish it. The model takes times to be exact. Evenly spaced
/// knots can then pile the hazard onto the recorded times, and classes gain from that by thousands in Ψ where there
/// are none. Knots at quantiles of those times cannot.
/// </summary>
internal static class CoarseTimes
{
    public const string WarningCode = "coarse-times";

    // Times are coarse if the typical event shares its time with the first number of events, or with the second where
    // there are only few times.
    private const int LargeTie = 100;
    private const int SmallTie = 10;
    private const int FewTimes = 40;

    public static bool AreIn(Cohort cohort)
    {
        var events = Heaps.LaterEventTimes(cohort, Heaps.Find(cohort));
        var times = Sorted.Distinct([.. events.Values]);
        var typicalTie = times.Sum(time => Math.Pow(events.CountAt(time), 2)) / events.Total;
        return typicalTie >= (times.Length <= FewTimes ? SmallTie : LargeTie);
    }
}
