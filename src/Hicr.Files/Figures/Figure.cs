namespace Hicr.Files.Figures;

/// <summary>Panels that share a caption and a legend.</summary>
/// <param name="Name">The file's name, without a folder or an ending. It must be unique in a report.</param>
/// <param name="Caption">What the figure shows, in sentences.</param>
/// <param name="Panels">In reading order.</param>
internal sealed record Figure(string Name, string Caption, IReadOnlyList<Panel> Panels)
{
    /// <summary>How many panels stand side by side where there is room. Four make a square.</summary>
    public int Columns { get; init; } = Panels.Count == 4 ? 2 : Math.Min(Panels.Count, 3);

    /// <summary>One pen for each label.</summary>
    public IReadOnlyList<Pen> Legend =>
        [.. Panels.SelectMany(panel => panel.Pens).Where(pen => pen.Label is not null).DistinctBy(pen => pen.Label)];

    /// <summary>Each panel as an svg element. They are drawn once, for both the report and the figure's file.</summary>
    public IReadOnlyList<string> PanelSvgs => field ??= [.. Panels.Select((panel, i) => panel.ToSvg($"{Name}-{i}"))];
}
