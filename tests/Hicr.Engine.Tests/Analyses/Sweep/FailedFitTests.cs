using Hicr.Engine.Analyses.Planning;
using Hicr.Engine.Analyses.Sweep;
using Hicr.Engine.Frame.BaseHazards;
using Hicr.Engine.Inference.Search;
using Hicr.Engine.Numerics.Optimisation;

namespace Hicr.Engine.Tests.Analyses.Sweep;

/// <summary>A start can end with a Ψ that is not a number. It must never pass for the best.</summary>
public sealed class FailedFitTests
{
    private static readonly Cell Cell = new("latent-class", Baseline.Even, 2, 1);

    private readonly Exchange exchange = new(
        [Cell],
        ExchangeMode.Thorough,
        new Race([Cell], new FitSettings(), 0, double.PositiveInfinity)
    );

    [Fact]
    public void It_does_not_replace_a_cells_best()
    {
        TakeRound(100);
        Assert.NotEmpty(exchange.NextRound());
        TakeRound(double.NaN, 105);

        Assert.Equal(100, exchange.Best[Cell].Psi);
        Assert.Empty(exchange.NextRound());
    }

    [Fact]
    public void It_does_not_hide_a_better_fit_of_its_round()
    {
        TakeRound(100);
        TakeRound(103, double.NaN, 90);

        Assert.Equal(90, exchange.Best[Cell].Psi);
    }

    [Fact]
    public void Any_later_fit_replaces_it()
    {
        TakeRound(double.NaN);
        TakeRound(double.NaN, 1e9);

        Assert.Equal(1e9, exchange.Best[Cell].Psi);
    }

    [Fact]
    public void It_takes_no_place_among_the_optima_that_go_on_from_a_sample()
    {
        var optima = Optima.Distinct([At(double.NaN), At(7), At(double.NaN), At(5)]);

        Assert.Equal([5, 7], optima.Take(2).Select(fit => fit.Psi));
    }

    [Fact]
    public void Its_cell_does_not_win()
    {
        CellFit[] grid = [InCell(double.NaN), InCell(7), InCell(double.NaN)];

        Assert.Same(grid[1], Criterion.Psi.Choose(grid));
    }

    private static Fit At(double psi) => new(psi, -psi, [], StopReason.Converged);

    private static CellFit InCell(double psi) => new(Cell, At(psi), 100, 1, [0.5, 0.5], 1, 1);

    private void TakeRound(params double[] psis) => exchange.Take(psis.ToLookup(_ => Cell, At));
}
