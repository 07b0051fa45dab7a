using System.Diagnostics.CodeAnalysis;
using Hicr.Engine.Analyses.Planning;
using Hicr.Engine.Frame.BaseHazards;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Frame.Shapes;
using Hicr.Engine.Inference.Classical;
using Hicr.Engine.Inference.ErrorBars;
using Hicr.Engine.Inference.Search;
using Hicr.Engine.Models.Catalog;
using Hicr.Engine.Models.Likelihood;

namespace Hicr.Engine.Analyses.Sweep;

/// <summary>What to fit and how to choose. It is the "settings" object of result.json.</summary>
internal sealed record FitSettings
{
    /// <summary>The defaults of hicr fit. A new instance is the same grid, with no terms, widening or race.</summary>
    public static FitSettings Standard { get; } =
        new()
        {
            Shapes = ShapeList.Auto,
            WidensClasses = true,
            WidensKnots = true,
            Races = true,
        };

    public IReadOnlyList<string> Models { get; init; } = ["latent-class"];

    /// <summary>The numbers of classes to try (L).</summary>
    public IReadOnlyList<int> Classes { get; init; } = [1, 2, 3, 4];

    /// <summary>The numbers of intervals between the base hazard's knots to try (K).</summary>
    public IReadOnlyList<int> Knots { get; init; } = [1, 2, 3, 4, 6, 8];

    public IReadOnlyList<Baseline> Baselines { get; init; } = [Baseline.Even, Baseline.Quantile];

    /// <summary>Random starts in each cell that gets the full search.</summary>
    public int Restarts { get; init; } = 20;

    /// <summary>Whether cells that are far behind are searched lightly.</summary>
    public bool Races { get; init; }

    /// <summary>The paper's optimiser gets the paper's search, in which no cell learns from another.</summary>
    internal bool IsRaced => Races && Optimizer == Optimizer.Gradient;

    public long Seed { get; init; } = 1;

    public Optimizer Optimizer { get; init; }

    public ErrorMethod Errors { get; init; }

    public Criterion Criterion { get; init; }

    /// <summary>Only the Cox regression that is shown for comparison depends on it.</summary>
    public Ties Ties { get; init; }

    public Prior Prior { get; init; }

    /// <summary>What --shapes was given. A result that lacks it was fitted without terms.</summary>
    [AllowNull]
    public string Shapes
    {
        get;
        init => field = value ?? ShapeList.None;
    } = ShapeList.None;

    /// <summary>Whether more classes are tried while the winner has the most.</summary>
    public bool WidensClasses { get; init; }

    /// <summary>Whether more knots are tried while the winner has the most.</summary>
    public bool WidensKnots { get; init; }

    /// <summary>The fits that may win: all of them, or only those with terms if the user named the terms.</summary>
    public List<T> Contenders<T>(IEnumerable<T> plain, IEnumerable<T> shaped) =>
        ShapeList.NamesTerms(Shapes) ? [.. shaped] : [.. plain, .. shaped];

    /// <summary>The settings with the baselines that suit a cohort, for a user who has named none.</summary>
    public FitSettings WithBaselinesFor(Cohort cohort) =>
        CoarseTimes.AreIn(cohort) ? this with { Baselines = [Baseline.Quantile] } : this;

    /// <summary>How many random starts the full search of a cell makes.</summary>
    public int StartsInFull(Cell cell) => cell.HidesNothing ? 1 : Restarts;

    /// <summary>Whether a cell that got so many was never promoted in the race.</summary>
    public bool IsLight(Cell cell, int starts) => starts == 1 && StartsInFull(cell) > 1;

    public ItemSettings ForItems() => new(Seed, Optimizer, Prior);

    /// <summary>
    /// The grid. Cells that share a basis are adjacent, so a large cohort needs few designs at a time.
    /// </summary>
    public List<Cell> Cells()
    {
        List<Cell> cells = [];
        foreach (var model in Models)
        {
            var classCounts = ModelCatalog.Find(model).HasClasses ? Classes : [1];
            foreach (var baseline in Baselines)
            {
                foreach (var knots in Knots)
                    cells.AddRange(classCounts.Select(classes => new Cell(model, baseline, classes, knots)));
            }
        }
        return cells;
    }
}
