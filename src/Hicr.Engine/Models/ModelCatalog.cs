using Hicr.Engine.Models.LatentClass;

namespace Hicr.Engine.Models;

/// <summary>A model's name, whether L applies to it, and how to make it.</summary>
internal sealed record ModelFamily(string Name, bool HasClasses, Func<ModelShape, Model> Create);

/// <summary>The list of models.</summary>
internal static class ModelCatalog
{
    public static IReadOnlyList<ModelFamily> All { get; } =
    [
        new("latent-class", true, shape => new LatentClassModel(shape)),
    ];

    public static ModelFamily Find(string name) =>
        All.FirstOrDefault(family => family.Name == name)
        ?? throw new InputException($"There is no model '{name}'. Choose from {string.Join(", ", All.Select(family => family.Name))}.");
}
