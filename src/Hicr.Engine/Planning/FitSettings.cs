using System.Text.Json.Serialization;
using Hicr.Engine.BaseHazards;
using Hicr.Engine.Classical;

namespace Hicr.Engine.Planning;

internal enum Optimizer { Gradient, NelderMead }

/// <summary>How the curvature is probed for error bars.</summary>
internal enum ErrorMethod { Gradient, Psi, None }

internal enum Criterion { Psi, Aic, Bic }

/// <summary>Unit Gaussian priors on the coefficients, or none for maximum likelihood.</summary>
internal enum Prior { Gaussian, None }

/// <summary>The settings that every work item depends on. Results made under other ones cannot be reused.</summary>
internal sealed record ItemSettings(long Seed, Optimizer Optimizer, Prior Prior);

/// <summary>What to fit and how to choose.</summary>
internal sealed record FitSettings
{
    public IReadOnlyList<string> Models { get; init; } = ["latent-class"];

    /// <summary>The numbers of classes to try (L).</summary>
    public IReadOnlyList<int> Classes { get; init; } = [1, 2, 3, 4];

    /// <summary>The numbers of intervals between the base hazard's knots to try (K).</summary>
    public IReadOnlyList<int> Knots { get; init; } = [1, 2, 3, 4, 6, 8];

    public IReadOnlyList<Baseline> Baselines { get; init; } = [Baseline.Even, Baseline.Quantile];

    /// <summary>Random starts in each cell.</summary>
    public int Restarts { get; init; } = 20;

    public long Seed { get; init; } = 1;

    public Optimizer Optimizer { get; init; }

    public ErrorMethod Errors { get; init; }

    public Criterion Criterion { get; init; }

    public Ties Ties { get; init; }

    public Prior Prior { get; init; }

    /// <summary>Whether the search uses <see cref="Search.Rivals"/>. A job that a pool stored without them must be read with the plan that it ran.</summary>
    [JsonIgnore]
    public bool KeepsRivals { get; init; } = true;

    public ItemSettings ForItems() => new(Seed, Optimizer, Prior);
}
