namespace Hicr.Validation;

/// <summary>A Markdown table.</summary>
internal sealed record Table(string[] Header, IReadOnlyList<string[]> Rows)
{
    public override string ToString()
    {
        string[] rule = [.. Header.Select(_ => "---")];
        string[][] lines = [Header, rule, .. Rows];
        return string.Concat(lines.Select(cells => $"| {string.Join(" | ", cells)} |\n"));
    }
}
