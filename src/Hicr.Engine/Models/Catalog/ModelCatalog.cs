using Hicr.Engine.Models.ClassBaselines;
using Hicr.Engine.Models.ClassCovariates;
using Hicr.Engine.Models.FrailtyClasses;
using Hicr.Engine.Models.GammaFrailty;
using Hicr.Engine.Models.Gaussian;
using Hicr.Engine.Models.GaussianBound;
using Hicr.Engine.Models.GaussianFrailty;
using Hicr.Engine.Models.LatentClass;

namespace Hicr.Engine.Models.Catalog;

/// <summary>The list of models. A new model needs its own folder and an entry here.</summary>
internal static class ModelCatalog
{
    public static IReadOnlyList<ModelFamily> All { get; } =
    [
        new("latent-class", HasClasses: true, shape => new LatentClassModel(shape))
        {
            Description = "Each class has its own hazard ratios, while Cox regression gives one for everybody.",
        },
        new("frailty-classes", HasClasses: true, shape => new FrailtyClassesModel(shape))
        {
            Description =
                "The classes share their hazard ratios, and differ in frailty alone. "
                + "The ratios compare people of the same class, while Cox's ignore the classes.",
        },
        new("class-baselines", HasClasses: true, shape => new ClassBaselinesModel(shape))
        {
            Description =
                "Each class has its own hazard ratios and base hazards, "
                + "while Cox regression gives one of each for everybody.",
        },
        new("class-covariates", HasClasses: true, shape => new ClassCovariatesModel(shape))
        {
            Description =
                "Each class has its own hazard ratios, "
                + "and the covariates also bear on a person's chance of being in each class.",
        },
        new("gaussian", HasClasses: false, shape => new GaussianModel(shape, GaussianFamily.SteadyTerms(shape)))
        {
            Description =
                "Frailties and hazard ratios vary between people. " + "The model's ratios are the median person's.",
            Cost = 150,
            HasRandomSlopes = true,
        },
        new("gaussian-bound", HasClasses: false, shape => new GaussianBoundModel(shape))
        {
            Description =
                "Frailties and hazard ratios vary between people, and are fitted by a bound that understates "
                + "how much. The model's ratios are the median person's.",
            Cost = 10,
            IsBound = true,
            HasRandomSlopes = true,
        },
        new("gaussian-frailty", HasClasses: false, shape => new GaussianFrailtyModel(shape))
        {
            Description =
                "People differ in frailty alone, which may be correlated between risks. "
                + "The model's hazard ratios compare people of the same frailty.",
            Cost = 50,
        },
        new("gamma-frailty", HasClasses: false, shape => new GammaFrailtyModel(shape))
        {
            Description =
                "People differ in a frailty for each risk, which is independent of the other risks. "
                + "The model's hazard ratios compare people of the same frailty.",
            Cost = 3,
            TiesRisks = false,
        },
    ];

    public static ModelFamily Find(string name)
    {
        if (All.FirstOrDefault(family => family.Name == name) is { } found)
            return found;
        var names = string.Join(", ", All.Select(family => family.Name));
        throw new InputException($"There is no model '{name}'. Choose from {names}.");
    }
}
