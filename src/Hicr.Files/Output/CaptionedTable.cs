namespace Hicr.Files.Output;

/// <summary>A table of text for the terminal or the report, whose first column holds labels.</summary>
internal sealed record CaptionedTable(string Caption, string[] Header, IReadOnlyList<string[]> Rows);
