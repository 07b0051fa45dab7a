using Hicr.Files.Input.Columns;

namespace Hicr.Files.Input;

/// <summary>The columns to draw curves by, and how to read them.</summary>
/// <param name="By">The columns.</param>
/// <param name="Categorical">Those of them that are factors whatever they hold.</param>
/// <param name="Levels">Their levels in order, each as <c>column=level</c>, where the user gave one.</param>
/// <param name="Missing">Markers of a missing value in them, beyond the fit's.</param>
/// <param name="NotMissing">Usual markers that are values in them, beyond the fit's.</param>
internal sealed record GroupOptions(
    IReadOnlyList<string> By,
    IReadOnlyList<string> Categorical,
    IReadOnlyList<string> Levels,
    IReadOnlyList<string> Missing,
    IReadOnlyList<string> NotMissing
)
{
    public static GroupOptions None { get; } = new([], [], [], [], []);

    /// <summary>Without what is said of other columns.</summary>
    public GroupOptions Trimmed() =>
        this with
        {
            Categorical = [.. Categorical.Intersect(By, StringComparer.OrdinalIgnoreCase)],
            Levels = [.. Levels.Where(setting => By.Any(name => ColumnNames.ValueFor(name, setting) is not null))],
        };
}
