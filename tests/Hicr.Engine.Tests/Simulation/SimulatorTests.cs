using Hicr.Engine.Frame.Simulation;

namespace Hicr.Engine.Tests.Simulation;

public sealed class SimulatorTests
{
    // Means over many draws by an independent simulator, per 1,600 people (9,600 for three classes).
    [Theory]
    [InlineData("table1-a", 1, 1171)]
    [InlineData("table1-b", 1, 511)]
    [InlineData("table1-b", 2, 943)]
    [InlineData("table1-c", 1, 674)]
    [InlineData("table1-c", 2, 924)]
    [InlineData("three-classes", 1, 4927)]
    public void The_papers_designs_give_the_known_numbers_of_events(string name, int risk, double events)
    {
        var design = PaperDesigns.Find(name)!;
        var share = Simulator.Draw(design with { Rows = 50_000 }, 1).Count(person => person.Outcome == risk) / 50_000.0;
        Assert.Equal(events / design.Rows, share, 0.008);
    }

    [Fact]
    public void A_Weibull_shape_gives_Weibull_survival()
    {
        var people = Simulator.Draw(
            new CohortDesign(
                [new(0.1, 2)],
                [
                    new(
                        1,
                        [
                            [],
                        ]
                    ),
                ],
                Rows: 50_000
            ),
            1
        );
        Assert.Equal(Math.Exp(-0.25), people.Count(person => person.Time > 5) / 50_000.0, 0.006);
    }

    [Fact]
    public void A_design_that_does_not_add_up_is_refused() =>
        Assert.Contains(
            "add up to 1",
            Assert
                .Throws<InputException>(() =>
                    Simulator.Draw(
                        new CohortDesign(
                            [new(1)],
                            [
                                new(
                                    0.5,
                                    [
                                        [],
                                    ]
                                ),
                            ]
                        ),
                        1
                    )
                )
                .Message
        );
}
