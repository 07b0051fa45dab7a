using Hicr.Engine.Frame.Cohorts;
using MathNet.Numerics;

namespace Hicr.Engine.Inference.Search;

/// <summary>The rows of a large cohort on which optima are looked for. They depend on the cohort alone.</summary>
internal static class SearchSample
{
    /// <summary>Up to so many rows, a cohort is searched whole.</summary>
    public const int LargestWhole = 50_000;

    private const int LeastRows = 12_000;
    private const int EventsPerCoefficient = 100;
    private const int RarestEventsPerCoefficient = 25;

    /// <summary>A simple random sample with enough events, or the cohort itself if that is no larger.</summary>
    public static Cohort Draw(Cohort cohort)
    {
        var coefficientsPerClass = cohort.Risks.Count * (cohort.Covariates.Count + 1);
        var wantedEvents = (double)EventsPerCoefficient * coefficientsPerClass;
        var rowsForEvents = cohort.Rows * wantedEvents / Math.Max(1, cohort.Events.Sum());

        // A risk can be so rare that no sample serves it. The rounds on the whole cohort are then left to do so.
        var wantedOfRarest = (double)RarestEventsPerCoefficient * (cohort.Covariates.Count + 1);
        var rowsForRarest = Math.Min(LargestWhole, cohort.Rows * wantedOfRarest / Math.Max(1, cohort.Events.Min()));
        var size = Math.Max(LeastRows, Math.Max(rowsForEvents, rowsForRarest));
        if (size >= cohort.Rows)
            return cohort;

        var isChosen = Combinatorics.GenerateCombination(cohort.Rows, (int)size, RandomStreams.Create(0, "sample"));
        return cohort.Imputations[0].Subset(cohort.RowsWhere(row => isChosen[row]));
    }
}
