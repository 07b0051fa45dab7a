using Hicr.Seed.Api;

namespace Hicr.Seed.Health;

/// <summary>Whether a seed may serve at all, and whether it is ready.</summary>
internal sealed class SeedHealth(CoordinatorLink link)
{
    /// <summary>Why the seed must serve nothing, or null if it may.</summary>
    public string? Objection { get; set; }

    /// <summary>Why the seed is not ready, or null if it is.</summary>
    public Task<string?> ObstacleAsync() => Task.FromResult(link.IsReady ? Objection : "It is not in the cluster.");
}
