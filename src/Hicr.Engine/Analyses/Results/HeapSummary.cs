using Hicr.Engine.Frame.Cohorts;

namespace Hicr.Engine.Analyses.Results;

/// <summary>The events that happened at once, as result.json holds them.</summary>
/// <param name="Time">When. Every base hazard jumps there.</param>
/// <param name="Events">How many of each risk.</param>
internal sealed record HeapSummary(double Time, IReadOnlyList<int> Events)
{
    // With more of the events in it, the order in which they came is too much to lose.
    private const double WorryingShare = 0.1;

    public static HeapSummary Count(Cohort cohort, double time)
    {
        var byOutcome = new int[cohort.Risks.Count + 1];
        foreach (var row in cohort.RowsWhere(row => cohort.Time[row] <= time))
            byOutcome[cohort.Outcome[row]] += (int)cohort.FrequencyOf(row);

        // Outcome 0 is censoring.
        return new HeapSummary(time, byOutcome[1..]);
    }

    /// <summary>A sentence that names the heap.</summary>
    /// <param name="data">The cohort.</param>
    /// <param name="when">The time in the user's words, if not in the table's.</param>
    public string Describe(DataSummary data, string? when = null)
    {
        var events = $"{Events.Sum()} of the {data.Events.Sum()} events ({100 * Share(data):0.#}%)";
        when ??= FormattableString.Invariant($"{data.TimeColumn} = {Time}");
        return $"{events} happened at once, at {when}.";
    }

    public IEnumerable<Warning> Warnings(DataSummary data)
    {
        if (Share(data) <= WorryingShare)
            yield break;
        yield return new Warning(
            "large-heap",
            $"{Describe(data)} Their order is lost, so effects are understated: "
                + "hazard ratios come out nearer to 1 than they are. Use finer times if you have them."
        );
    }

    private double Share(DataSummary data) => (double)Events.Sum() / data.Events.Sum();
}
