namespace Hicr.Engine.Frame.Simulation;

/// <summary>The synthetic cohorts of the paper's section 5. Each has three covariates.</summary>
internal static class PaperDesigns
{
    public const string ThreeClassesName = "three-classes";

    public static IReadOnlyList<string> Names { get; } = ["table1-a", "table1-b", "table1-c", ThreeClassesName];

    /// <param name="name">One of <see cref="Names"/>; any other gives null.</param>
    /// <param name="separation">How far apart the slopes of the three classes are (ϱ).</param>
    public static CohortDesign? Find(string name, double separation = 4) =>
        name switch
        {
            "table1-a" => PrimaryRiskAlone(),
            "table1-b" => WithSecondaryRisk(slope: 3),
            "table1-c" => WithSecondaryRisk(slope: -3),
            ThreeClassesName => ThreeClasses(separation),
            _ => null,
        };

    private static CohortDesign PrimaryRiskAlone()
    {
        var harmed = new ClassDesign(Weight: 0.5, Beta: [FirstCovariateOnly(2)]);
        var helped = new ClassDesign(Weight: 0.5, Beta: [FirstCovariateOnly(-2)]);
        return new CohortDesign([new(Rate: 0.05)], [harmed, helped], EndOfTrial: 50);
    }

    /// <summary>Adds a risk on which the first covariate acts in the first class alone.</summary>
    private static CohortDesign WithSecondaryRisk(double slope)
    {
        var harmed = new ClassDesign(Weight: 0.5, Beta: [FirstCovariateOnly(2), FirstCovariateOnly(slope)]);
        var helped = new ClassDesign(Weight: 0.5, Beta: [FirstCovariateOnly(-2), NoEffect()]);
        return new CohortDesign([new(Rate: 0.05), new(Rate: 0.1)], [harmed, helped], EndOfTrial: 50);
    }

    private static CohortDesign ThreeClasses(double separation)
    {
        RiskDesign[] risks = [new(Rate: 1.0 / 10), new(Rate: 1.0 / 20), new(Rate: 1.0 / 30)];
        ClassDesign[] classes = [Towards([1, 0, 1]), Towards([-1, -1, 0]), Towards([0, 1, -1])];
        return new CohortDesign(risks, classes, Rows: 9600);

        // The primary risk's slopes are ½ + ϱ·direction.
        ClassDesign Towards(double[] direction)
        {
            var slopes = Array.ConvertAll(direction, component => 0.5 + separation * component);
            return new ClassDesign(Weight: 1.0 / 3, Beta: [slopes, NoEffect(), NoEffect()]);
        }
    }

    private static double[] FirstCovariateOnly(double slope) => [slope, 0, 0];

    private static double[] NoEffect() => [0, 0, 0];
}
