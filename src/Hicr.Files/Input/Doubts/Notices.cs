using Hicr.Engine.Analyses.Results;

namespace Hicr.Files.Input.Doubts;

/// <summary>An option that would mend a doubt, with the items of its list.</summary>
internal sealed record Remedy(string Option, params IReadOnlyList<string> Items)
{
    /// <summary>As it is typed in a shell.</summary>
    public override string ToString() => $"{Option} {Shell.Quote(string.Join(',', Items.Select(QuoteIfNeeded)))}";

    private static string QuoteIfNeeded(string item) =>
        item.AsSpan().ContainsAny(',', '"') ? $"\"{item.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : item;
}

/// <summary>What the user should know about how a table was read.</summary>
internal sealed class Notices
{
    private readonly List<string> lines = [];
    private readonly List<Warning> warnings = [];
    private readonly List<Remedy> remedies = [];

    /// <summary>Everything, for the terminal.</summary>
    public IReadOnlyList<string> Lines => lines;

    /// <summary>The doubts, which stay with the result.</summary>
    public IReadOnlyList<Warning> Warnings => warnings;

    /// <summary>The options that would mend them.</summary>
    public IReadOnlyList<Remedy> Remedies => remedies;

    /// <summary>Something that was out of the ordinary, and is no reason for doubt.</summary>
    public void Note(string message) => AddLine($"note: {message}");

    /// <summary>A reason to doubt any result.</summary>
    /// <param name="code">One of the <see cref="DoubtCodes"/>.</param>
    /// <param name="message">It is stored and shared, so it names no person and no line of the file.</param>
    /// <param name="where">Sentences that do, for the terminal alone.</param>
    /// <param name="remedies">What the message advises.</param>
    public void Warn(string code, string message, string? where = null, params IEnumerable<Remedy> remedies)
    {
        if (!AddLine($"warning: {message} {where}".TrimEnd()))
            return;
        warnings.Add(new Warning(code, message));
        this.remedies.AddRange(remedies);
    }

    /// <summary>False if it has been said already, as of a column that is both a covariate and a grouping.</summary>
    private bool AddLine(string line)
    {
        if (lines.Contains(line))
            return false;
        lines.Add(line);
        return true;
    }
}
