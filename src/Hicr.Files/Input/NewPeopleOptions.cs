namespace Hicr.Files.Input;

/// <summary>
/// How to read a table for a model that is already fitted. The model itself says which columns mean what.
/// </summary>
internal sealed record NewPeopleOptions : TableOptions
{
    /// <summary>Whether to read the time and the outcome too, and the entry if the model had one.</summary>
    public bool WithOutcome { get; init; }

    /// <summary>
    /// Whether the table should be the fitted one, whose rows are then taken for people just as they were.
    /// </summary>
    public bool IsFitted { get; init; }

    /// <summary>Without an outcome: the column that says when each row of a person's path starts.</summary>
    public string? Entry { get; init; }

    public GroupOptions Groups { get; init; } = GroupOptions.None;
}
