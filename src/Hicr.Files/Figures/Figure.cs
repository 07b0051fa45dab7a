namespace Hicr.Files.Figures;

/// <summary>Panels that share a legend. The name, without a folder or an ending, is the file's and must be unique in a report.</summary>
internal sealed record Figure(string Name, string Caption, IReadOnlyList<Panel> Panels)
{
    /// <summary>How many panels stand side by side where there is room.</summary>
    public int Columns { get; init; } = Panels.Count == 4 ? 2 : Math.Min(Panels.Count, 3);

    public IReadOnlyList<Pen> Legend =>
        [.. Panels.SelectMany(panel => panel.Pens).Where(pen => pen.Label is not null).DistinctBy(pen => pen.Label)];

    /// <summary>Each panel as an svg element.</summary>
    public IReadOnlyList<string> Drawn => field ??= [.. Panels.Select((panel, i) => panel.ToSvg($"{Name}-{i}"))];
}
