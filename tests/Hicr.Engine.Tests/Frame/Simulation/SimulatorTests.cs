using Hicr.Engine.Frame.Simulation;

namespace Hicr.Engine.Tests.Frame.Simulation;

public sealed class SimulatorTests
{
    private const int Rows = 50_000;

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
        var people = Simulator.Draw(design with { Rows = Rows }, seed: 1);
        var share = (double)people.Count(person => person.Outcome == risk) / Rows;
        Assert.Equal(events / design.Rows, share, 0.008);
    }

    [Fact]
    public void A_Weibull_shape_gives_Weibull_survival()
    {
        var design = new CohortDesign([new(Rate: 0.1, Shape: 2)], [WithoutCovariates(weight: 1)], Rows);
        var survivors = Simulator.Draw(design, seed: 1).Count(person => person.Time > 5);

        // S(5) = exp(−(0.1 · 5)²)
        Assert.Equal(Math.Exp(-0.25), (double)survivors / Rows, 0.006);
    }

    [Fact]
    public void A_design_that_does_not_add_up_is_refused()
    {
        var design = new CohortDesign([new(Rate: 1)], [WithoutCovariates(weight: 0.5)]);
        var refusal = Assert.Throws<InputException>(() => Simulator.Draw(design, seed: 1));
        Assert.Contains("add up to 1", refusal.Message);
    }

    private static ClassDesign WithoutCovariates(double weight) => new(weight, Beta: [Array.Empty<double>()]);
}
