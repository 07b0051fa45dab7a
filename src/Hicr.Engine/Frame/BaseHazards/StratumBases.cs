using Hicr.Engine.Frame.Cohorts;

namespace Hicr.Engine.Frame.BaseHazards;

/// <summary>
/// Gives each stratum those of the common knots that its follow-up reaches. No data could determine a rate at the
/// others, so its hazards stay flat beyond its own, as a whole cohort's do.
/// </summary>
internal static class StratumBases
{
    /// <summary>The least share of the strata's mean rate at which a search starts.</summary>
    private const double LeastShareOfMean = 1e-3;

    public static Basis[] Choose(Cohort cohort, Baseline baseline, Basis common)
    {
        double[] knots = [.. common.KnotTimes];
        var commonHeap = (common as JumpBasis)?.HeapTime;

        // Strata with the same knots share a basis, which is then tabulated once.
        Dictionary<(Range, double, double?), Basis> made = [];
        var lastTime = cohort.Time.Max();
        var bases = new Basis[cohort.StratumCount];
        foreach (var (stratum, span) in StratumSpan.Find(cohort).Index())
        {
            var reached = span is null
                ? ..knots.Length
                : NearestKnot(common, span.Start)..(NearestKnot(common, span.End) + 1);
            var entersAfterHeap = cohort.Entry is not null && span?.Start >= commonHeap;
            var heap = entersAfterHeap ? null : commonHeap;
            var origin = span?.Origin(common.Origin, lastTime) ?? common.Origin;
            var key = (reached, origin, heap);
            if (!made.ContainsKey(key))
                made[key] = Basis.FromKnots(baseline, knots[reached], origin, heap);
            bases[stratum] = made[key];
        }

        return bases;
    }

    /// <summary>
    /// Rates on one basis that follow those on another, as a start for a search. Both are [stratum and risk][knot].
    /// </summary>
    public static double[][] Imitate(Basis basis, Basis source, double[][] rates)
    {
        var risks = rates.Length / basis.Strata;
        double[][] imitation =
        [
            .. rates.Select((own, i) => basis.InStratum(i / risks).Imitate(source.InStratum(i / risks), own)),
        ];
        if (basis.Strata == 1)
            return imitation;

        // A stratum that had no events of a risk may have some in other rows, and a rate of 0 could not move.
        foreach (var ofRisk in imitation.Index().GroupBy(own => own.Index % risks, own => own.Item))
        {
            var least = LeastShareOfMean * ofRisk.Average(own => own.Min());
            foreach (var own in ofRisk.Where(own => own[0] == 0))
            {
                for (var k = 0; k < own.Length; k++)
                    own[k] = Math.Max(own[k], least);
            }
        }

        return imitation;
    }

    /// <summary>The knot that bears most on the hazard at a time.</summary>
    private static int NearestKnot(Basis basis, double time)
    {
        var values = new double[basis.Smooth.Count];
        basis.Smooth.Values(time, values);
        return Array.IndexOf(values, values.Max());
    }
}
