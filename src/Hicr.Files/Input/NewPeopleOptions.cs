namespace Hicr.Files.Input;

/// <summary>
/// How to read a table for a model that is already fitted. The model itself says which columns mean what.
/// </summary>
internal sealed record NewPeopleOptions : TableOptions
{
    /// <summary>Whether to read the time and the outcome too, and the entry if the model had one.</summary>
    public bool WithOutcome { get; init; }
}
