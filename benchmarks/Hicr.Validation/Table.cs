namespace Hicr.Validation;

/// <summary>A Markdown table.</summary>
internal sealed record Table(string[] Header, IReadOnlyList<string[]> Rows)
{
    public override string ToString() =>
        string.Concat(
            Rows.Prepend([.. Header.Select(_ => "---")])
                .Prepend(Header)
                .Select(row => $"| {string.Join(" | ", row)} |\n")
        );
}
