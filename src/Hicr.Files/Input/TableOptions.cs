namespace Hicr.Files.Input;

/// <summary>What every command can be told about a table.</summary>
internal abstract record TableOptions
{
    /// <summary>A workbook's sheet, by name or by number from 1.</summary>
    public string? Sheet { get; init; }

    /// <summary>A column to carry into per-person output.</summary>
    public string? Id { get; init; }

    /// <summary>Further markers of a missing value: <c>-99</c> for every column, or <c>age=-99</c> for one.</summary>
    public IReadOnlyList<string> Missing { get; init; } = [];

    /// <summary>Usual markers that are values after all, such as <c>null</c> or <c>region=NA</c>.</summary>
    public IReadOnlyList<string> NotMissing { get; init; } = [];

    /// <summary>A point or a comma; null to tell it from the numbers.</summary>
    public char? DecimalMark { get; init; }

    public Limits Limits { get; init; } = new();
}
