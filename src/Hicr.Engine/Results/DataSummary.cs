using Hicr.Engine.Cohorts;

namespace Hicr.Engine.Results;

/// <summary>How many rows lack a value in a column. A row may lack several.</summary>
internal sealed record MissingCount(string Column, int Rows);

/// <summary>What a cohort was made from: enough to describe it and to read new people the same way, and no person's data.</summary>
internal sealed record DataSummary
{
    public required int RowsRead { get; init; }

    public required int RowsUsed { get; init; }

    public required int Censored { get; init; }

    public required IReadOnlyList<string> Risks { get; init; }

    public required IReadOnlyList<int> Events { get; init; }

    public required IReadOnlyList<Covariate> Covariates { get; init; }

    public required string TimeColumn { get; init; }

    public required string EventColumn { get; init; }

    /// <summary>The time from which hazards accumulate.</summary>
    public required double Origin { get; init; }

    /// <summary>The longest follow-up. Curves past it are extrapolated.</summary>
    public required double LastTime { get; init; }

    public required IReadOnlyList<MissingCount> Missing { get; init; }

    /// <summary>The summary of a cohort that had no rows left out.</summary>
    public static DataSummary Of(Cohort cohort) => new()
    {
        RowsRead = cohort.Rows,
        RowsUsed = cohort.Rows,
        Censored = cohort.Rows - cohort.Events.Sum(),
        Risks = cohort.Risks,
        Events = cohort.Events,
        Covariates = cohort.Covariates,
        TimeColumn = "time",
        EventColumn = "event",
        Origin = cohort.Origin,
        LastTime = cohort.Time.Max(),
        Missing = [],
    };
}
