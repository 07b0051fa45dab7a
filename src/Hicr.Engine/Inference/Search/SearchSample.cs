using Hicr.Engine.Frame.Cohorts;
using MathNet.Numerics;

namespace Hicr.Engine.Inference.Search;

/// <summary>The rows of a large cohort on which optima are looked for. They depend on the cohort alone.</summary>
internal static class SearchSample
{
    private const int LeastRows = 12_000;
    private const int EventsPerCoefficient = 100;

    /// <summary>A simple random sample with enough events, or the cohort itself if that is no larger.</summary>
    public static Cohort Draw(Cohort cohort)
    {
        var coefficientsPerClass = cohort.Risks.Count * (cohort.Covariates.Count + 1);
        var wantedEvents = (double)EventsPerCoefficient * coefficientsPerClass;
        var rowsForEvents = cohort.Rows * wantedEvents / Math.Max(1, cohort.Events.Sum());
        var size = Math.Max(LeastRows, rowsForEvents);
        if (size >= cohort.Rows)
            return cohort;

        var isChosen = Combinatorics.GenerateCombination(cohort.Rows, (int)size, RandomStreams.Create(0, "sample"));
        return cohort.Imputations[0].Subset(cohort.RowsWhere(row => isChosen[row]));
    }
}
