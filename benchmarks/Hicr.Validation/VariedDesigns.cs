using Hicr.Engine.Frame.Simulation;

namespace Hicr.Validation;

/// <summary>What a population of <see cref="VariedDesigns"/> hides.</summary>
internal enum Hidden
{
    Nothing,
    ClearClasses,
    FaintClasses,
    SmallClass,
    SharedFrailty,
}

/// <summary>Populations drawn at random, of 400 to 3,000 people with 2 to 5 covariates and 2 or 3 risks.</summary>
internal static class VariedDesigns
{
    private static readonly int[] Sizes = [400, 800, 1500, 3000];

    /// <summary>The kinds take turns.</summary>
    public static Hidden KindOf(int seed) => (Hidden)(seed % Enum.GetValues<Hidden>().Length);

    public static string Describe(Hidden kind) =>
        kind switch
        {
            Hidden.ClearClasses => "2 or 3 clear classes",
            Hidden.FaintClasses => "2 or 3 faint classes",
            Hidden.SmallClass => "a further class of 3% to 10%",
            Hidden.SharedFrailty => "a Gaussian frailty",
            _ => "nothing",
        };

    public static CohortDesign Draw(int seed)
    {
        var random = new Random(seed);
        var rows = Sizes[random.Next(Sizes.Length)];
        var covariates = random.Next(2, 6);
        var risks = random.Next(2, 4);
        var kind = KindOf(seed);

        double Uniform(double low, double high) => low + (high - low) * random.NextDouble();

        double[] Around(double[] centre, double reach) => [.. centre.Select(value => value + Uniform(-reach, reach))];

        RiskDesign[] hazards =
        [
            .. Enumerable.Range(1, risks).Select(risk => new RiskDesign(Uniform(0.03, 0.1) / risk, Uniform(0.7, 1.8))),
        ];
        double[][] commonSlopes = [.. hazards.Select(_ => Around(new double[covariates], reach: 0.5))];

        ClassDesign Class(double weight, double reach) =>
            new(weight, [.. commonSlopes.Select(slopes => Around(slopes, reach))], Around(new double[risks], reach));

        double[] weights = random.Next(2) == 0 ? [0.6, 0.4] : [0.45, 0.3, 0.25];
        var smallShare = Uniform(0.03, 0.1);
        ClassDesign[] classes = kind switch
        {
            Hidden.ClearClasses => [.. weights.Select(weight => Class(weight, reach: 1.5))],
            Hidden.FaintClasses => [.. weights.Select(weight => Class(weight, reach: 0.7))],
            Hidden.SmallClass =>
            [
                .. weights.Select(weight => Class(weight * (1 - smallShare), reach: 0.8)),
                Class(smallShare, reach: 2.5),
            ],
            _ => [Class(weight: 1, reach: 0)],
        };

        // People then differ by degrees, which any number of classes can only approach.
        double[][] covariance = [.. hazards.Select((_, a) => hazards.Select((_, b) => a == b ? 1 : 0.6).ToArray())];
        return new CohortDesign(hazards, classes, rows, EndOfTrial: Uniform(10, 40), CensoringRate: 0.01)
        {
            Covariance = kind == Hidden.SharedFrailty ? covariance : null,
        };
    }
}
