using Hicr.Engine.Analyses.Planning;

namespace Hicr.Messages.Pool;

/// <summary>What nodes, seeds and clients must agree on, lest one job's numbers come from two programs.</summary>
internal static class Compatibility
{
    /// <summary>Raised whenever an older member or client would misread a message.</summary>
    private const int Protocol = 6;

    /// <summary>The version without its last number, the protocol and the revision of the work items.</summary>
    public static string Current { get; } = $"{MinorVersion} (protocol {Protocol}, items {WorkItem.Revision})";

    private static string MinorVersion => typeof(Compatibility).Assembly.GetName().Version!.ToString(2);

    /// <summary>Why the pool turns away a node or client of that version, or null if it does not.</summary>
    public static string? Refusal(string who, string version) =>
        version == Current
            ? null
            : $"The pool runs hicr {Current}, and this {who} runs hicr {version}. Install the pool's version.";
}
