using Hicr.Engine.Frame.Cohorts;
using MathNet.Numerics;

namespace Hicr.Engine.Inference.Search;

/// <summary>The rows of a large cohort on which optima are looked for. They depend on the cohort alone.</summary>
internal static class SearchSample
{
    private const int LeastRows = 12_000,
        EventsPerCoefficient = 100;

    public static Cohort Draw(Cohort cohort)
    {
        var wantedEvents = (double)EventsPerCoefficient * cohort.Risks.Count * (cohort.Covariates.Count + 1);
        var size = Math.Max(LeastRows, cohort.Rows * wantedEvents / Math.Max(1, cohort.Events.Sum()));
        if (size >= cohort.Rows)
            return cohort;
        var chosen = Combinatorics.GenerateCombination(cohort.Rows, (int)size, RandomStreams.Create(0, "sample"));
        return cohort.Subset([.. Enumerable.Range(0, cohort.Rows).Where(row => chosen[row])]);
    }
}
