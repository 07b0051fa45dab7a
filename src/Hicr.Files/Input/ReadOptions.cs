using Hicr.Engine.Frame.Cohorts;

namespace Hicr.Files.Input;

/// <summary>Which columns of a table mean what.</summary>
internal sealed record ReadOptions : TableOptions
{
    /// <summary>The exit's column, or a list of columns of which the first that has a value counts.</summary>
    public required string Time { get; init; }

    /// <summary>The column with the date from which time runs.</summary>
    public string? Origin { get; init; }

    /// <summary>With an origin: what time is counted in. Null for years.</summary>
    public TimeUnit? Unit { get; init; }

    /// <summary>The outcome's column, or a list of one column of yes and no for each risk.</summary>
    public required string Event { get; init; }

    /// <summary>The column with the time of delayed entry.</summary>
    public string? Entry { get; init; }

    /// <summary>With delayed entry: nobody is at risk before this time.</summary>
    public double? From { get; init; }

    /// <summary>The column whose levels have base hazards of their own.</summary>
    public string? Strata { get; init; }

    /// <summary>The column that says how many people each row stands for.</summary>
    public string? Frequency { get; init; }

    /// <summary>The column of sampling weights.</summary>
    public string? Weights { get; init; }

    /// <summary>The column that numbers the imputations in a stacked table.</summary>
    public string? Imputation { get; init; }

    /// <summary>Null for every other column, less row numbers, identifiers and dates.</summary>
    public IReadOnlyList<string>? Covariates { get; init; }

    /// <summary>Columns that are no covariates.</summary>
    public IReadOnlyList<string> Exclude { get; init; } = [];

    /// <summary>Columns that are factors whatever they hold.</summary>
    public IReadOnlyList<string> Categorical { get; init; } = [];

    /// <summary>Reference levels, each as <c>column=level</c>.</summary>
    public IReadOnlyList<string> References { get; init; } = [];

    /// <summary>Factors' levels in order, each as <c>column=level</c>.</summary>
    public IReadOnlyList<string> Levels { get; init; } = [];

    /// <summary>The outcomes that mean censored, or just <c>none</c>. Empty for the values that plainly do.</summary>
    public IReadOnlyList<string> Censored { get; init; } = [];

    /// <summary>The risk to put first.</summary>
    public string? Primary { get; init; }

    /// <summary>Columns to split the cohort by.</summary>
    public IReadOnlyList<string> By { get; init; } = [];
}
