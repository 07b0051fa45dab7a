using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Numerics.Ordering;

namespace Hicr.Engine.Inference.Classical;

/// <summary>
/// The Kaplan–Meier estimate G of staying uncensored, at the cohort's distinct exit times, for Fine–Gray regression.
/// As in R's cmprsk, those with an event at a time are still at risk of censoring then.
/// </summary>
internal sealed class Censoring
{
    public Censoring(Cohort cohort)
    {
        Times = Sorted.Distinct([.. cohort.Time]);
        ExitIndex = Array.ConvertAll(cohort.Time, IndexOf);

        AtRisk = new double[Times.Length];
        Censored = new double[Times.Length];
        for (var row = 0; row < cohort.Rows; row++)
        {
            AtRisk[ExitIndex[row]] += cohort.WeightOf(row);
            Censored[ExitIndex[row]] += cohort.Outcome[row] == 0 ? cohort.WeightOf(row) : 0;
        }
        for (var u = Times.Length - 2; u >= 0; u--)
            AtRisk[u] += AtRisk[u + 1];

        UncensoredBefore = new double[Times.Length];
        double uncensored = 1;
        for (var u = 0; u < Times.Length; u++)
        {
            UncensoredBefore[u] = uncensored;
            uncensored *= 1 - Censored[u] / AtRisk[u];
        }
    }

    /// <summary>The distinct exit times, rising.</summary>
    public double[] Times { get; }

    /// <summary>Each row's place in <see cref="Times"/>.</summary>
    public int[] ExitIndex { get; }

    /// <summary>How many leave at each time or later.</summary>
    public double[] AtRisk { get; }

    /// <summary>How many are censored at each time.</summary>
    public double[] Censored { get; }

    /// <summary>G just before each time, written G(t−).</summary>
    public double[] UncensoredBefore { get; }

    /// <summary>The place of an exit time in <see cref="Times"/>.</summary>
    public int IndexOf(double time) => Sorted.CountUpTo(Times, time) - 1;
}
