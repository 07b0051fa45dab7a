using Hicr.Engine.Analyses.Planning;
using Hicr.Engine.Analyses.Sweep;
using Hicr.Engine.Frame.BaseHazards;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Inference.ErrorBars;
using Hicr.Engine.Inference.Search;
using Hicr.Engine.Models.Core;
using Hicr.Testing;

namespace Hicr.Engine.Tests.Analyses.Sweep;

public sealed class GridSearchTests
{
    private static readonly FitSettings Grid = new()
    {
        Classes = [1, 2],
        Knots = [1],
        Baselines = [Baseline.Quantile],
        Restarts = 4,
        Errors = ErrorMethod.None,
    };

    [Fact]
    public void A_search_on_a_sample_ends_at_the_optimum_of_the_whole_cohort()
    {
        var cohort = Simulated.TableOneB(60_000, 1);
        var plan = new SweepPlan(Grid, cohort.Rows);
        var results = Plans.Run(plan, cohort, Grid.ForItems());
        Assert.All(plan.Stages(results).First().Items, start => Assert.True(start.OnSample));

        var winner = plan.Outcome(results).Winner;
        var start = new StartItem(winner.Cell, 0).Run(new Workspace(cohort), Grid.ForItems(), CancellationToken.None);
        var direct = ((Optimum)start.Finding).Fit;
        Assert.Equal(direct.Psi, winner.Fit.Psi, 0.001);
        Assert.InRange(winner.RestartsAtBest, 1, 4);
    }

    [Fact]
    public void After_the_sample_a_fit_with_a_class_more_lends_each_way_of_dropping_one()
    {
        var cells = (Grid with { Classes = [2, 3] }).Cells();
        var exchange = new Exchange(cells, ExchangeMode.AfterSample, new Race(cells, Grid, 0, double.PositiveInfinity));
        exchange.Take(cells.ToLookup(cell => cell, _ => new Fit(0, 0, [], default)));
        var moves = exchange
            .NextRound()
            .Where(item => item.Cell.Classes == 2)
            .Select(item => Move.FromVariant(item.Variant));
        Assert.Equal(Move.Repeat(MoveKind.Drop, 3), moves);
    }

    // With one covariate the rarest risk is due 50 events, within 12,000 to 50,000 rows.
    [Theory]
    [InlineData(10, 12_000)]
    [InlineData(500, 25_000)]
    [InlineData(10_000, 50_000)]
    public void The_sample_grows_for_a_rare_risk(int rowsPerRareEvent, int expectedRows)
    {
        double[] times = [.. Enumerable.Range(1, 100_000).Select(row => (double)row)];
        var outcomes = Array.ConvertAll(times, time => time % rowsPerRareEvent == 0 ? 1 : 2);
        var cohort = Cohort.FromRaw(times, outcomes, [times], ["rare", "common"], ["x"]);
        Assert.Equal(expectedRows, SearchSample.Draw(cohort).Rows);
    }

    [Fact]
    public void Only_independent_starts_are_counted_as_reaching_the_best()
    {
        var settings = Grid with { Classes = [2, 3, 4], Knots = [1, 2] };
        var plan = new SweepPlan(settings, 300);
        var results = Plans.Run(plan, Simulated.TableOneB(300, 1), settings.ForItems());
        foreach (var fit in plan.Outcome(results).Grid)
        {
            var ends = Enumerable.Range(0, 4).Select(restart => new StartItem(fit.Cell, restart).FindingIn(results));
            Assert.Equal(ends.Count(end => end.Fit.Psi < fit.Fit.Psi + 0.02), fit.RestartsAtBest);
        }
    }

    [Fact]
    public void The_papers_search_has_random_starts_on_every_row_and_nothing_else()
    {
        var settings = Grid with { Optimizer = Optimizer.NelderMead, Knots = [0] };
        var plan = new SweepPlan(settings, 1_000_000);
        var items = plan.Stages(Plans.Run(plan, Simulated.TableOneB(60, 1), settings.ForItems()))
            .SelectMany(stage => stage.Items);
        Assert.All(items, item => Assert.True(item is StartItem { OnSample: false } or PolishItem));
    }
}
