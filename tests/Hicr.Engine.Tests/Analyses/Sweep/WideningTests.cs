using Hicr.Engine.Analyses.Results;
using Hicr.Engine.Analyses.Sweep;
using Hicr.Engine.Frame.BaseHazards;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Frame.Simulation;
using Hicr.Engine.Inference.ErrorBars;
using Hicr.Testing;

namespace Hicr.Engine.Tests.Analyses.Sweep;

public sealed class WideningTests
{
    private static readonly FitSettings Narrow = new()
    {
        Classes = [1],
        Knots = [1, 2],
        Baselines = [Baseline.Even],
        Restarts = 4,
        Errors = ErrorMethod.None,
    };

    [Fact]
    public void Knots_are_added_until_they_stop_gaining()
    {
        // Events come in seven waves, which two knots cannot follow.
        var random = RandomStreams.Create(1, "waves");
        double[] times =
        [
            .. Enumerable.Range(0, 1500).Select(i => i % 7 + 0.25 * (random.NextDouble() + random.NextDouble())),
        ];
        var cohort = new Cohort(times, [.. times.Select(_ => 1)], [], ["1"], []);

        var fixedGrid = Plans.Fit(cohort, Narrow).Result;
        var widened = Plans.Fit(cohort, Narrow with { WidensKnots = true }).Result;

        Assert.Equal([1, 2], fixedGrid.Grid.Select(row => row.Knots));
        Assert.True(widened.Best.Knots >= 12 && widened.Best.Psi < fixedGrid.Best.Psi - 100);
        int[] all = [1, 2, 12, 16, 24, 32];
        var upToOneBeyondTheBest = all.Take(Array.IndexOf(all, widened.Best.Knots) + 2);
        Assert.Equal(upToOneBeyondTheBest, widened.Grid.Select(row => row.Knots));
    }

    [Fact]
    public void Classes_are_added_until_they_stop_gaining()
    {
        var cohort = Simulated.Draw(PaperDesigns.Find(PaperDesigns.ThreeClassesName, 4)! with { Rows = 600 }, seed: 1);
        var settings = Narrow with { Classes = [1, 2], Knots = [0], WidensClasses = true };

        var result = Plans.Fit(cohort, settings).Result;

        Assert.Equal([1, 2, 3, 4], result.Grid.Select(row => row.Classes));
        Assert.Equal(3, result.Best.Classes);
        Assert.DoesNotContain(result.Warnings, warning => warning.Code == "grid-edge");
        SettingsCheck.Validate(settings, cohort, StoredModel.WinningCell(result));
    }

    [Fact]
    public void A_winner_inside_the_grid_leaves_it_as_it_is()
    {
        var settings = Narrow with
        {
            Classes = [1, 2, 3],
            Knots = [0, 3, 8],
            Baselines = [Baseline.Quantile],
            WidensClasses = true,
            WidensKnots = true,
        };

        Assert.Equal(9, Plans.Fit(Simulated.TableOneB(400, seed: 1), settings).Result.Grid.Count);
    }
}
