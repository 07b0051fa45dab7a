namespace Hicr.Engine.Frame.Simulation;

/// <summary>The synthetic cohorts of the paper's section 5.</summary>
internal static class PaperDesigns
{
    public const string ThreeClassesName = "three-classes";

    public static IReadOnlyList<string> Names { get; } = ["table1-a", "table1-b", "table1-c", ThreeClassesName];

    public static CohortDesign? Find(string name, double separation = 4) =>
        name switch
        {
            "table1-a" => new(
                [new(0.05)],
                [
                    new(
                        0.5,
                        [
                            [2, 0, 0],
                        ]
                    ),
                    new(
                        0.5,
                        [
                            [-2, 0, 0],
                        ]
                    ),
                ],
                EndOfTrial: 50
            ),
            "table1-b" => WithSecondaryRisk(3),
            "table1-c" => WithSecondaryRisk(-3),
            ThreeClassesName => ThreeClasses(separation),
            _ => null,
        };

    private static CohortDesign WithSecondaryRisk(double slope) =>
        new(
            [new(0.05), new(0.1)],
            [
                new(
                    0.5,
                    [
                        [2, 0, 0],
                        [slope, 0, 0],
                    ]
                ),
                new(
                    0.5,
                    [
                        [-2, 0, 0],
                        [0, 0, 0],
                    ]
                ),
            ],
            EndOfTrial: 50
        );

    private static CohortDesign ThreeClasses(double separation)
    {
        double[][] directions =
        [
            [1, 0, 1],
            [-1, -1, 0],
            [0, 1, -1],
        ];
        return new(
            [new(1.0 / 10), new(1.0 / 20), new(1.0 / 30)],
            [
                .. directions.Select(direction => new ClassDesign(
                    1.0 / 3,
                    [
                        [.. direction.Select(x => 0.5 + separation * x)],
                        [0, 0, 0],
                        [0, 0, 0],
                    ]
                )),
            ],
            Rows: 9600
        );
    }
}
