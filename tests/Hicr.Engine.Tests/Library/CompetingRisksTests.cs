using Hicr.Testing;

namespace Hicr.Engine.Tests.Library;

public sealed class CompetingRisksTests
{
    // Two events of risk 7 in 10 units of time at x = 0, and the same at x = 1; one of risk 9 in each.
    private static readonly CohortData Balanced = new()
    {
        Times = [1, 2, 3, 4, 1, 2, 3, 4],
        Outcomes = [7, 9, 7, 0, 7, 9, 7, 0],
        Covariates = new Dictionary<string, double[]> { ["x"] = [0, 0, 0, 0, 1, 1, 1, 1] },
    };

    private static readonly FitOptions Constant = new() { Classes = [1], Knots = [0] };

    [Fact]
    public void A_fit_gives_the_algebras_estimates_and_leaves_the_data_alone()
    {
        var shares = new Shares();
        var result = CompetingRisks.Fit(Balanced, Constant, shares);
        var person = new Dictionary<string, double> { ["x"] = 1 };

        // The hazards are 0.2 for risk 7 and 0.1 for risk 9, whatever x is.
        Assert.Equal(1, result.HazardRatio(1, 7, "x").Value, 1e-6);
        Assert.Equal(Math.Exp(-0.4), result.DecontaminatedSurvival(person, 7, 2).Value, 1e-6);
        Assert.Equal((1 - Math.Exp(-0.6)) / 3, result.CumulativeIncidence(person, 9, 2).Value, 1e-6);
        Assert.Equal([0, 0, 0, 0, 1, 1, 1, 1], Balanced.Covariates["x"]);
        Assert.Equal(shares.Order(), shares);
        Assert.Equal(1, shares[^1]);
    }

    [Fact]
    public void The_cells_race_unless_the_restarts_are_set()
    {
        Assert.Equal(20, new FitOptions().Restarts);
        Assert.True(new FitOptions().ToSettings().Races);
        Assert.False(
            new FitOptions { Restarts = 20 }
                .ToSettings()
                .Races
        );
    }

    [Fact]
    public void Shape_terms_are_tried_by_default_and_shape_the_predictions()
    {
        var curved = Simulated.Curved(rows: 800, seed: 1);
        var cohort = new CohortData
        {
            Times = curved.Time,
            Outcomes = curved.Outcome,
            Covariates = new Dictionary<string, double[]> { ["z1"] = curved.Z[0], ["z2"] = curved.Z[1] },
        };

        var result = CompetingRisks.Fit(
            cohort,
            new FitOptions
            {
                Classes = [1, 2],
                Knots = [0],
                Restarts = 3,
            }
        );

        Assert.Equal("explained", result.Verdict);
        Assert.True(result.Lead < -2);
        Assert.Equal(["1: curve(z1)"], result.Shapes);

        // The effect is shaped like a U, which no straight line gives.
        Assert.True(Survival(0) > Survival(-2) + 0.1 && Survival(0) > Survival(2) + 0.1);

        double Survival(double z1) =>
            result
                .DecontaminatedSurvival(new Dictionary<string, double> { ["z1"] = z1, ["z2"] = 0 }, risk: 1, time: 5)
                .Value;
    }

    [Fact]
    public void A_fit_can_be_cancelled() =>
        Assert.ThrowsAny<OperationCanceledException>(() =>
            CompetingRisks.Fit(Balanced, Constant, cancellation: new CancellationToken(true))
        );

    [Fact]
    public void Bad_input_is_named()
    {
        var missingTime = new CohortData { Times = [1, double.NaN], Outcomes = [1, 0] };
        var badCohort = Assert.Throws<InputException>(() => CompetingRisks.Fit(missingTime));
        Assert.Contains("'Times'", badCohort.Message);

        var result = CompetingRisks.Fit(Balanced, Constant);
        var badRisk = Assert.Throws<InputException>(() => result.HazardRatio(latentClass: 1, risk: 1, "x"));
        Assert.Contains("no risk 1", badRisk.Message);
    }

    private sealed class Shares : List<double>, IProgress<double>
    {
        public void Report(double value) => Add(value);
    }
}
