using Hicr.Engine.Inference.Sensitivity;

namespace Hicr.Files.Report;

/// <summary>What can be written beside report.html and its SVG figures.</summary>
internal enum ReportFormat
{
    Pdf,
    Png,
    Docx,
}

/// <summary>
/// How a fit is presented. None of it changes result.json, so the folder keeps it apart for the commands that follow.
/// </summary>
/// <param name="Labels">The user's words, by the keys of <see cref="LabelSettings"/>.</param>
/// <param name="TimeUnit">What time is counted in, such as "months".</param>
/// <param name="Formats">The further files to write.</param>
/// <param name="Groups">The groups to draw curves for.</param>
/// <param name="Taus">The ties between the risks that the sensitivity analysis assumes.</param>
/// <param name="Command">The command that repeats the fit, if it is known.</param>
internal sealed record ReportOptions(
    IReadOnlyDictionary<string, string> Labels,
    string? TimeUnit,
    IReadOnlyList<ReportFormat> Formats,
    Input.GroupOptions Groups,
    IReadOnlyList<double> Taus,
    string? Command
)
{
    public static ReportOptions Default { get; } =
        new(new Dictionary<string, string>(), null, [], Input.GroupOptions.None, CohortSensitivity.DefaultTaus, null);

    /// <summary>Whether the groups or ties are no longer those that the command gives.</summary>
    public bool IsRegrouped { get; init; }
}
