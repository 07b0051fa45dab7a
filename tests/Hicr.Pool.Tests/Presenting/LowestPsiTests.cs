using Hicr.Engine.Analyses.Planning;
using Hicr.Engine.Analyses.Sweep;
using Hicr.Engine.Frame.BaseHazards;
using Hicr.Engine.Frame.Shapes;
using Hicr.Engine.Inference.Search;
using Hicr.Engine.Models.Catalog;
using Hicr.Engine.Numerics.Optimisation;
using Hicr.Messages.Jobs;
using Hicr.Seed.Presenting;

namespace Hicr.Pool.Tests.Presenting;

/// <summary>The keys come from real items, so these fail if their form ever changes.</summary>
public sealed class LowestPsiTests
{
    private static readonly Cell Plain = new("latent-class", Baseline.Quantile, Classes: 2, Knots: 12);
    private static readonly Cell Shaped = Plain with
    {
        Terms = new TermSet([new ShapeTerm { Size = 1 }], priceOfEach: 2),
    };
    private readonly LowestPsi lowest = new();

    [Theory]
    [InlineData(null)]
    [InlineData(0.25)]
    public void The_lowest_of_random_and_derived_starts_counts_in_every_model_and_baseline(double? heap)
    {
        foreach (var model in ModelCatalog.All)
        {
            foreach (var baseline in Enum.GetValues<Baseline>())
            {
                var place = Plain with { Model = model.Name, Baseline = baseline };
                var cell = place with { Heap = heap };
                lowest.Take([Result(new StartItem(cell, 0), 30), Result(new StartItem(cell, 1), 40)]);
                Assert.Equal(30, lowest.ByCell[place]);
                lowest.Take([Result(new DerivedItem(cell, cell with { Classes = 3 }, [1], Variant: 7), 20)]);
                Assert.Equal(20, lowest.ByCell[place]);
            }
        }
    }

    [Fact]
    public void What_cannot_be_compared_is_left_out()
    {
        var start = new StartItem(Plain, 0);
        var derived = new DerivedItem(Plain, Plain, [1], Variant: 0);
        var outdated = Result(start, 1).ToProto();
        outdated.Key = $"{WorkItem.Revision - 1}/{start.Key.Split('/', 2)[1]}";

        lowest.Take([
            Result(start with { OnSample = true }, 1),
            Result(derived with { OnSample = true }, 1),
            Result(derived with { Imputation = 1 }, 1),
            Result(new StartItem(Shaped, 0), 1),
            Result(derived with { Cell = Shaped }, 1),
            Result(start, double.NaN),
            outdated.FromProto(),
        ]);
        Assert.Empty(lowest.ByCell);
        Assert.True(lowest.HasSeenSample);
    }

    internal static ItemResult Result(WorkItem item, double psi) =>
        new(item.Key, new Optimum(new Fit(psi, -psi, [0], StopReason.Converged)), Evaluations: 1);
}
