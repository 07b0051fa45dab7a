namespace Hicr.Engine.Frame.Cohorts;

/// <summary>What a person's hazards depend on from some time on.</summary>
/// <param name="Z">Their standardised covariates, without the leading 1.</param>
/// <param name="Stratum">Their stratum, counted from 0.</param>
internal sealed record Profile(double[] Z, int Stratum = 0)
{
    /// <summary>What takes its place just after each of some rising times.</summary>
    public IReadOnlyList<(double Time, Profile Next)> Changes { get; init; } = [];

    public static Profile AtEntry(Cohort cohort, int row) => new(cohort.CovariatesOf(row), cohort.StratumOf(row));

    /// <summary>
    /// A person's whole path. Each interval's values hold until the next one starts, and the last's for good.
    /// </summary>
    public static Profile AlongPath(Cohort cohort, int row)
    {
        var later = cohort.Paths?.IntervalsOf(row).Skip(1) ?? [];
        var intervals = cohort.Intervals;
        return AtEntry(cohort, row) with
        {
            Changes = [.. later.Select(i => (intervals.Entry![i], AtEntry(intervals, i)))],
        };
    }
}
