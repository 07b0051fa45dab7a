using System.Text.Json.Serialization;

namespace Hicr.Engine.Frame.Cohorts;

/// <summary>How many rows lack a value in a column. A row may lack several.</summary>
internal sealed record MissingCount(string Column, int Rows);

/// <summary>
/// A value of the outcome column, the risk that it stands for (null for censored), and how many rows used have it.
/// </summary>
internal sealed record OutcomeValue(string Value, string? Risk, int Rows);

/// <summary>How many of an outcome's rows are left out for a missing value, and how many it has in the table.</summary>
internal sealed record LostByOutcome(string Value, int LeftOut, int Rows);

/// <summary>A column of the table that gave covariates. A number has no levels and no reference level.</summary>
internal sealed record CovariateColumn(string Name, IReadOnlyList<string>? Levels = null, string? Reference = null)
{
    /// <summary>Its covariates' names: its own for a number, and for a factor each level but the reference.</summary>
    public IEnumerable<string> Terms()
    {
        if (Levels is null)
            return [Name];
        return Levels.Where(level => level != Reference).Select(level => $"{Name}={level}");
    }
}

/// <summary>
/// What a cohort was made from: enough to describe it and to read new people the same way, and no person's data.
/// </summary>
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

    /// <summary>Null without delayed entry.</summary>
    public string? EntryColumn { get; init; }

    /// <summary>The columns behind <see cref="Covariates"/>, in the same order.</summary>
    public required IReadOnlyList<CovariateColumn> Columns { get; init; }

    public required IReadOnlyList<OutcomeValue> Outcomes { get; init; }

    /// <summary>What the user named as missing, beside the usual markers.</summary>
    public required IReadOnlyList<string> MissingMarkers { get; init; }

    /// <summary>Whether the last of <see cref="Risks"/> is censoring itself.</summary>
    public bool CensoringAsRisk { get; init; }

    /// <summary>The time from which hazards accumulate.</summary>
    public required double Origin { get; init; }

    /// <summary>The longest follow-up. Curves past it are extrapolated.</summary>
    public required double LastTime { get; init; }

    public required IReadOnlyList<MissingCount> Missing { get; init; }

    /// <summary>The levels that have no event of some risk.</summary>
    public required IReadOnlyList<EventGap> WithoutEvents { get; init; }

    // A pool knows a job by these bytes, so the members below are written only where they say something.

    /// <summary>Null if <see cref="TimeColumn"/> is a column of the table.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public TimeSource? TimeSource { get; init; }

    /// <summary>The outcome's columns, if each risk has its own.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<string>? EventColumns { get; init; }

    /// <summary>Usual markers of a missing value that the user named as values.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<string>? NotMissing { get; init; }

    /// <summary>The time before which the user had nobody count as at risk.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? From { get; init; }

    /// <summary>Complete rows that are left out, since they end at their entry or by <see cref="From"/>.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public int RowsNotAtRisk { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<LostByOutcome>? LostByOutcome { get; init; }

    /// <summary>How many people the rows used are of. Null if each is one person.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? People { get; init; }

    /// <summary>The column that says whose interval each row is. Null unless somebody has several.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? IdColumn { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public StrataSummary? Strata { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? FrequencyColumn { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public WeightSummary? Weights { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public ImputationSummary? Imputations { get; init; }

    /// <summary>Rows that are left out, since their frequency or weight is 0.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public int RowsOfNoWeight { get; init; }

    /// <summary>The cohort's size (N).</summary>
    [JsonIgnore]
    public int PeopleUsed => People ?? RowsUsed;

    /// <summary>Whether there are several sets of base hazards. A column of strata may have just one level.</summary>
    [JsonIgnore]
    public bool IsStratified => Strata?.Levels.Count > 1;

    /// <summary>The rows that are left out for a missing value.</summary>
    [JsonIgnore]
    public int RowsIncomplete => RowsRead - RowsUsed - RowsNotAtRisk - RowsOfNoWeight;

    /// <summary>The columns that have levels: the covariates' factors, and then any strata.</summary>
    public IEnumerable<CovariateColumn> Factors()
    {
        var factors = Columns.Where(column => column.Levels is not null);
        if (Strata is null)
            return factors;
        return factors.Append(new CovariateColumn(Strata.Column, [.. Strata.Levels.Select(level => level.Name)]));
    }

    /// <summary>The summary of a cohort that had no rows left out.</summary>
    public static DataSummary Describe(Cohort cohort)
    {
        var censored = cohort.People - cohort.Events.Sum();
        List<OutcomeValue> outcomes = [new OutcomeValue("0", Risk: null, censored)];
        foreach (var (r, risk) in cohort.Risks.Index())
            outcomes.Add(new OutcomeValue(risk, risk, cohort.Events[r]));

        return new DataSummary
        {
            RowsRead = cohort.Rows,
            RowsUsed = cohort.Rows,
            People = cohort.People == cohort.Rows ? null : cohort.People,
            Strata = cohort.Strata is null ? null : StrataSummary.Describe("stratum", cohort.Strata.Names, cohort),
            Weights = cohort.SamplingWeights is null ? null : new WeightSummary("weight"),
            Censored = censored,
            Risks = cohort.Risks,
            Events = cohort.Events,
            Covariates = cohort.Covariates,
            TimeColumn = "time",
            EventColumn = "event",
            EntryColumn = cohort.Entry is null ? null : "entry",
            Columns = [.. cohort.Covariates.Select(covariate => new CovariateColumn(covariate.Name))],
            Outcomes = outcomes,
            MissingMarkers = [],
            Origin = cohort.Origin,
            LastTime = cohort.Time.Max(),
            Missing = [],
            WithoutEvents = [],
        };
    }
}
