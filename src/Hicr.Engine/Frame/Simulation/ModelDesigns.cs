namespace Hicr.Engine.Frame.Simulation;

/// <summary>For each further model, a population of two risks and one covariate that the model describes exactly.</summary>
internal static class ModelDesigns
{
    private static readonly RiskDesign[] Risks = [new(0.05), new(0.08)];
    private static readonly ClassDesign Everybody = new(
        1,
        [
            [0.8],
            [-0.5],
        ]
    );

    public static IReadOnlyDictionary<string, CohortDesign> All { get; } =
        new Dictionary<string, CohortDesign>
        {
            ["frailty-classes"] = WithClasses(
                Everybody with
                {
                    Weight = 0.65,
                },
                Everybody with
                {
                    Weight = 0.35,
                    Frailty = [2.5, 1.5],
                }
            ),
            ["class-baselines"] = WithClasses(
                new(
                    0.65,
                    [
                        [1.5],
                        [0.5],
                    ]
                ),
                new(
                    0.35,
                    [
                        [-1.5],
                        [-1],
                    ],
                    Risks: [new(0.2), new(0.03)]
                )
            ),
            ["class-covariates"] = WithClasses(
                new(
                    0.65,
                    [
                        [1.5],
                        [0.5],
                    ]
                ),
                new(
                    0.35,
                    [
                        [-1.5],
                        [-1],
                    ],
                    [1, 0],
                    WeightSlopes: [1]
                )
            ),
            ["gaussian"] = WithClasses(Everybody) with
            {
                Covariance =
                [
                    [1, 0.2, 0.5, 0],
                    [0.2, 0.8, 0, 0.3],
                    [0.5, 0, 0.8, 0],
                    [0, 0.3, 0, 0.6],
                ],
            },
            ["gaussian-frailty"] = WithClasses(Everybody) with
            {
                Covariance =
                [
                    [1.5, 0.8],
                    [0.8, 1],
                ],
            },
            ["gamma-frailty"] = WithClasses(Everybody) with
            {
                Risks = [new(0.05, GammaVariance: 1.5), new(0.08, GammaVariance: 0.6)],
            },
        };

    private static CohortDesign WithClasses(params ClassDesign[] classes) =>
        new(Risks, classes, Rows: 4000, EndOfTrial: 50);
}
