using System.Text.Json.Serialization;
using Hicr.Engine.Analyses.Planning;
using Hicr.Engine.Frame.BaseHazards;
using Hicr.Engine.Inference.Classical;
using Hicr.Engine.Inference.ErrorBars;
using Hicr.Engine.Inference.Search;
using Hicr.Engine.Models.Likelihood;

namespace Hicr.Engine.Analyses.Sweep;

internal enum Criterion
{
    Psi,
    Aic,
    Bic,
}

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

    /// <summary>Whether the search uses <see cref="Rivals"/>. A job that a pool stored without them must be read with the plan that it ran.</summary>
    [JsonIgnore]
    public bool KeepsRivals { get; init; } = true;

    public ItemSettings ForItems() => new(Seed, Optimizer, Prior);
}
