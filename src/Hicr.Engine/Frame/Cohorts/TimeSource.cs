namespace Hicr.Engine.Frame.Cohorts;

internal enum TimeUnit
{
    Days,
    Months,
    Years,
}

/// <summary>How the times were worked out, where they are not simply a column of the table.</summary>
/// <param name="Columns">A row's exit is in the first of these that has a value.</param>
/// <param name="Origin">The column with the date from which time runs. Null if the times are durations already.</param>
/// <param name="Unit">What the time since the origin is counted in.</param>
internal sealed record TimeSource(IReadOnlyList<string> Columns, string? Origin = null, TimeUnit? Unit = null);
