namespace Hicr.Files.Output;

/// <summary>A table of text for the terminal or the report.</summary>
internal sealed record CaptionedTable(string Caption, string[] Header, IReadOnlyList<string[]> Rows)
{
    /// <summary>So many columns hold words and are set left. The others hold numbers.</summary>
    public int LabelColumns { get; init; } = 1;

    public int? BoldRow { get; init; }
}
