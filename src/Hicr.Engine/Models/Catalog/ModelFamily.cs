using Hicr.Engine.Models.Core;

namespace Hicr.Engine.Models.Catalog;

/// <summary>A model as the user chooses it, before it has a shape.</summary>
/// <param name="Name">What --model calls it.</param>
/// <param name="HasClasses">Whether the number of classes (L) applies. If not, people differ by degrees.</param>
/// <param name="Create">Makes the model for one cohort and one cell of the grid.</param>
internal sealed record ModelFamily(string Name, bool HasClasses, Func<ModelShape, Model> Create)
{
    /// <summary>How people differ and what the hazard ratios mean, in sentences for the report.</summary>
    public required string Description { get; init; }

    /// <summary>Whether what is hidden about a person can bear on several risks, and so tie them together.</summary>
    public bool TiesRisks { get; init; } = true;

    /// <summary>Whether hazard ratios vary by degrees between people.</summary>
    public bool HasRandomSlopes { get; init; }

    /// <summary>Whether its Ψ is only an upper bound on the model's true one.</summary>
    public bool IsBound { get; init; }

    /// <summary>A start's running time against one with a single class, for progress only.</summary>
    public double Cost { get; init; } = 1;
}
