using Hicr.Engine.Frame.BaseHazards;
using Hicr.Engine.Frame.Shapes;
using Hicr.Engine.Models.Catalog;

namespace Hicr.Engine.Analyses.Planning;

/// <summary>One place in the grid: a model with L classes and K knot intervals on one baseline.</summary>
internal sealed record Cell(string Model, Baseline Baseline, int Classes, int Knots)
{
    /// <summary>The time of the cohort's heap of events, at which every base hazard jumps; or null.</summary>
    public double? Heap { get; init; }

    public TermSet Terms { get; init; } = TermSet.None;

    /// <summary>A random start's rough running time.</summary>
    public double Cost => Classes * Classes * ModelCatalog.Find(Model).Cost;

    /// <summary>Whether the model has classes at all. In the others, people differ by degrees and L is 1.</summary>
    public bool IsMixture => ModelCatalog.Find(Model).HasClasses;

    /// <summary>Whether nothing is hidden. The model then has just one optimum.</summary>
    public bool HidesNothing => IsMixture && Classes == 1;

    /// <summary>What the cells share that differ only in their baseline and knots.</summary>
    public (string Model, int Classes, TermSet Terms) Line => (Model, Classes, Terms);

    /// <summary>Plain proportional hazards on the same knots.</summary>
    public Cell WithNothingHidden() => this with { Model = "latent-class", Classes = 1, Terms = TermSet.None };

    /// <summary>The cell's part of an item's key.</summary>
    public override string ToString()
    {
        var jump = Heap is null ? "" : FormattableString.Invariant($"/jump{Heap}");
        var terms = Terms.IsEmpty ? "" : $"/{Terms}";
        return $"{Model}/{Names.Spell(Baseline)}/L{Classes}/K{Knots}{jump}{terms}";
    }
}
