using Hicr.Engine.Models.ClassBaselines;
using Hicr.Engine.Models.ClassCovariates;
using Hicr.Engine.Models.Core;
using Hicr.Engine.Models.FrailtyClasses;
using Hicr.Engine.Models.GammaFrailty;
using Hicr.Engine.Models.Gaussian;
using Hicr.Engine.Models.GaussianBound;
using Hicr.Engine.Models.GaussianFrailty;
using Hicr.Engine.Models.LatentClass;

namespace Hicr.Engine.Models.Catalog;

/// <summary>A model's name, whether L applies to it, and how to make it.</summary>
internal sealed record ModelFamily(string Name, bool HasClasses, Func<ModelShape, Model> Create)
{
    /// <summary>Whether its Ψ is only an upper bound on the model's true one.</summary>
    public bool IsBound { get; init; }

    /// <summary>A start's running time against one with a single class, for progress only.</summary>
    public double Cost { get; init; } = 1;
}

/// <summary>The list of models.</summary>
internal static class ModelCatalog
{
    public static IReadOnlyList<ModelFamily> All { get; } =
    [
        new("latent-class", true, shape => new LatentClassModel(shape)),
        new("frailty-classes", true, shape => new FrailtyClassesModel(shape)),
        new("class-baselines", true, shape => new ClassBaselinesModel(shape)),
        new("class-covariates", true, shape => new ClassCovariatesModel(shape)),
        new("gaussian", false, shape => new GaussianModel(shape, shape.Terms)) { Cost = 150 },
        new("gaussian-bound", false, shape => new GaussianBoundModel(shape)) { Cost = 10, IsBound = true },
        new("gaussian-frailty", false, shape => new GaussianFrailtyModel(shape)) { Cost = 50 },
        new("gamma-frailty", false, shape => new GammaFrailtyModel(shape)) { Cost = 3 },
    ];

    public static ModelFamily Find(string name) =>
        All.FirstOrDefault(family => family.Name == name)
        ?? throw new InputException(
            $"There is no model '{name}'. Choose from {string.Join(", ", All.Select(family => family.Name))}."
        );
}
