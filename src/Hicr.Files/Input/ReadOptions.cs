namespace Hicr.Files.Input;

/// <summary>Which columns of a table mean what.</summary>
internal sealed record ReadOptions
{
    public required string Time { get; init; }

    public required string Event { get; init; }

    /// <summary>Null for every other column.</summary>
    public IReadOnlyList<string>? Covariates { get; init; }
}
