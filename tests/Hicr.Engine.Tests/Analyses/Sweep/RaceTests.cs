using Hicr.Engine.Analyses.Planning;
using Hicr.Engine.Analyses.Sweep;
using Hicr.Engine.Frame.BaseHazards;
using Hicr.Engine.Inference.ErrorBars;
using Hicr.Engine.Inference.Search;
using Hicr.Testing;

namespace Hicr.Engine.Tests.Analyses.Sweep;

public sealed class RaceTests
{
    private static readonly FitSettings Raced = new()
    {
        Knots = [1, 2, 8],
        Baselines = [Baseline.Quantile],
        Errors = ErrorMethod.None,
        Races = true,
    };

    [Fact]
    public void The_race_finds_what_the_full_search_does_near_the_winner_and_marks_the_rest()
    {
        var cohort = Simulated.TableOneB(500, 1);
        var full = Plans.Fit(cohort, Raced with { Races = false }).Result;
        var raced = Plans.Fit(cohort, Raced).Result;

        Assert.Equal(full.Grid.Select(row => row.PlaceInGrid()), raced.Grid.Select(row => row.PlaceInGrid()));
        Assert.Equal(full.Best.PlaceInGrid(), raced.Best.PlaceInGrid());
        foreach (var (expected, row) in full.Grid.Zip(raced.Grid).Where(pair => pair.First.Psi < full.Best.Psi + 10))
        {
            Assert.Equal(expected.Psi, row.Psi, 0.02);
            Assert.False(row.SearchedLightly);
        }

        Assert.DoesNotContain(full.Grid, row => row.SearchedLightly);
        Assert.Contains(raced.Grid, row => row.SearchedLightly);
        Assert.All(raced.Grid, row => Assert.Equal(row.Classes > 1 && row.Restarts < 20, row.SearchedLightly));
    }

    [Fact]
    public void One_class_more_than_the_leader_gets_its_chance_however_far_behind() =>
        Assert.Equal([(2, 2), (3, 2)], Promoted(Raced, cell => cell.Classes == 2 ? 0 : 500, knotGap: 20));

    [Fact]
    public void So_does_the_next_number_of_classes_in_a_grid_with_gaps() =>
        Assert.Equal([(3, 2)], Promoted(Raced with { Classes = [1, 3, 4] }, cell => 100 * cell.Classes, knotGap: 20));

    [Fact]
    public void Cells_close_to_the_leader_are_promoted() =>
        Assert.Equal(
            [(2, 1), (2, 2), (3, 2), (4, 2)],
            Promoted(Raced, cell => cell.Classes % 2 == 0 ? cell.Classes : 500, knotGap: 12)
        );

    [Fact]
    public void Cells_are_not_close_to_their_own_leader_if_a_better_fit_is_known() =>
        Assert.Equal(
            [(2, 2), (3, 2)],
            Promoted(Raced, cell => cell.Classes == 2 ? 0 : 500, knotGap: 1, scoreToBeat: -20)
        );

    [Fact]
    public void The_papers_optimiser_does_not_race() =>
        Assert.Equal(9, Promoted(Raced with { Optimizer = Optimizer.NelderMead }, _ => 0, knotGap: 100).Count);

    [Fact]
    public void A_model_without_classes_gets_all_its_starts_only_if_the_first_disagree()
    {
        var cell = new Cell("gamma-frailty", Baseline.Quantile, Classes: 1, Knots: 1);
        var race = new Race([cell], Raced, rows: 100, double.PositiveInfinity);
        race.PromoteLeaders(new Dictionary<Cell, Fit> { [cell] = new(0, 0, [], default) });
        Assert.Equal(3, race.StartsFor(cell, fitsAgree: true));
        Assert.Equal(20, race.StartsFor(cell, fitsAgree: false));
    }

    [Fact]
    public void On_a_large_cohort_every_cell_gets_a_fit_to_the_whole_and_the_winner_all_its_starts()
    {
        var cohort = Simulated.TableOneB(51_000, 1);
        var settings = Raced with { Classes = [1, 2], Restarts = 3 };
        var raced = Plans.Fit(cohort, settings).Result;
        var full = Plans.Fit(cohort, settings with { Races = false }).Result;

        Assert.All(full.Grid.Zip(raced.Grid), pair => Assert.Equal(pair.First.Psi, pair.Second.Psi, 0.02));
        Assert.Equal(3, raced.Best.Restarts);
    }

    /// <summary>L and K of the cells with classes that get the full search, if K = 2 is best by some gap.</summary>
    private static List<(int, int)> Promoted(
        FitSettings settings,
        Func<Cell, double> psiOfLine,
        double knotGap,
        double scoreToBeat = double.PositiveInfinity
    )
    {
        var cells = settings.Cells();
        var best = cells.ToDictionary(
            cell => cell,
            cell => new Fit(psiOfLine(cell) + knotGap * Math.Abs(cell.Knots - 2), 0, [], default)
        );
        var race = new Race(cells, settings, rows: 100, scoreToBeat);
        race.PromoteLeaders(best);
        race.PromoteContenders(best);
        return
        [
            .. cells
                .Where(cell => cell.Classes > 1 && race.IsFull(cell))
                .Select(cell => (cell.Classes, cell.Knots))
                .Order(),
        ];
    }
}
