using Hicr.Engine.Analyses.Planning;

namespace Hicr.Messages.Pool;

/// <summary>What nodes, seeds and clients must agree on, lest one job's numbers come from two different programs.</summary>
internal static class Compatibility
{
    /// <summary>Raised whenever an older member or client would misread a message.</summary>
    private const int Protocol = 2;

    public static string Current { get; } =
        $"{typeof(Compatibility).Assembly.GetName().Version!.ToString(2)} (protocol {Protocol}, items {WorkItem.Revision})";

    /// <summary>What decides a job's numbers besides the job. Pools' databases hold digests of this text, so its wording is fixed.</summary>
    public static string OfResults { get; } = $"0.1 (protocol 1, items {WorkItem.Revision})";

    /// <summary>Why the pool turns away a node or client of that version, or null if it does not.</summary>
    public static string? Refusal(string who, string version) =>
        version == Current
            ? null
            : $"The pool runs hicr {Current}, and this {who} runs hicr {version}. Install the pool's version.";
}
