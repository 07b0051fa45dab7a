using Hicr.Engine.Analyses.Planning;
using Hicr.Engine.Analyses.Sweep;
using Hicr.Engine.Frame.BaseHazards;
using Hicr.Engine.Inference.Search;
using Hicr.Engine.Models.Core;

namespace Hicr.Engine.Tests.Analyses.Sweep;

public sealed class RivalsTests
{
    private static readonly Cell Middle = new("latent-class", Baseline.Even, 4, 2);
    private static readonly Fit Best = At(100);
    private static readonly List<Cell> Cells = new FitSettings().Cells();
    private readonly Rivals rivals = new(Cells, new Race(Cells, new FitSettings(), 0, double.PositiveInfinity));

    [Fact]
    public void Each_distinct_optimum_near_the_best_is_tried_once()
    {
        var twin = At(100.5) with { LogLikelihood = -91 };
        var again = At(100.51);
        rivals.Take(Middle, [At(101.2), again, At(100.5), twin, At(100.01), Best, At(double.NaN)], Best);
        Assert.Equal(
            [(100.5, -90), (100.5, -91)],
            rivals.NextStarts().Select(start => (start.Fit.Psi, start.Fit.LogLikelihood)).Distinct()
        );

        rivals.Take(Middle, [again], Best);
        Assert.Empty(rivals.NextStarts());
    }

    [Fact]
    public void A_rival_goes_to_the_next_knots_on_its_own_baseline()
    {
        rivals.Take(Middle with { Knots = 4 }, [At(100.5)], Best);
        Assert.Equal(
            [Middle with { Knots = 3 }, Middle with { Knots = 6 }],
            rivals.NextStarts().Where(start => start.Move.Kind == MoveKind.Keep).Select(start => start.Cell)
        );
    }

    [Fact]
    public void Only_a_dozen_are_kept_and_none_with_few_classes()
    {
        Fit[] many = [.. Enumerable.Range(1, 30).Select(step => At(100 + 0.03 * step))];
        rivals.Take(Middle, many, Best);
        rivals.Take(Middle with { Classes = 3 }, many, Best);
        var starts = rivals.NextStarts();
        Assert.Equal(many[..12], starts.Select(start => start.Fit).Distinct());
        Assert.All(starts, start => Assert.Equal(Middle, start.Source));
    }

    private static Fit At(double psi) => new(psi, -90, [], default);
}
