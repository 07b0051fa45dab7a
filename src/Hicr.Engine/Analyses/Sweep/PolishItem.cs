using Hicr.Engine.Analyses.Planning;
using Hicr.Engine.Inference.Resampling;
using Hicr.Engine.Inference.Search;
using Hicr.Engine.Models.Core;
using Hicr.Engine.Models.Likelihood;

namespace Hicr.Engine.Analyses.Sweep;

/// <summary>A cell's final fit.</summary>
/// <param name="Fit">The optimum.</param>
/// <param name="Entropy">1 − Σ −p·log p / (N·log L) over class probabilities p: 1 if every class is certain.</param>
/// <param name="Weights">The classes' shares.</param>
/// <param name="Refinement">How often the model's quadrature was refined.</param>
/// <param name="QuadratureError">How far log L may be off through that quadrature.</param>
internal sealed record PolishedFit(Fit Fit, double Entropy, double[] Weights, int Refinement, double QuadratureError)
    : Finding;

/// <summary>
/// A cell's best fit, converged tightly and given its canonical labels. In a further imputation it starts from the
/// first one's fit, and keeps the order of that one's classes.
/// </summary>
/// <param name="Cell">The cell.</param>
/// <param name="Point">Its best fit.</param>
/// <param name="IsLight">Whether it is so far behind that its last digits are not worth converging.</param>
internal sealed record PolishItem(Cell Cell, double[] Point, bool IsLight = false) : WorkItem<PolishedFit>(Cell)
{
    public override double Cost => Cell.Cost;

    public override ItemResult Run(Workspace workspace, ItemSettings settings, CancellationToken cancellation)
    {
        var objective = ObjectiveIn(workspace, settings, cancellation);
        var random = CreateRandom(settings);
        var search = new LocalSearch(objective, settings.Optimizer, random);
        var model = objective.Model;
        var start = Imputation == 0 ? Point : model.Derive(model, Point, new Move(MoveKind.Keep, 0), random);
        var polished = IsLight
            ? Refinement.Polish(objective, start, (finer, point) => search.On(finer).PolishLightly(point))
            : Refinement.Polish(objective, start, search);
        var fit = polished.Fit;
        if (Imputation > 0)
            fit = fit with { Point = ClassMatching.Align(objective, Point, fit.Point) };

        var entropy = RelativeEntropy(polished.Objective, fit.Point);
        var weights = model.ClassWeights(fit.Point, objective.Design.Rows.Cohort);
        var finding = new PolishedFit(fit, entropy, weights, polished.Level, polished.Error);
        return Result(finding, objective.Evaluations);
    }

    protected override string Describe() => $"polish/{Digest(Point)}{(IsLight ? "/light" : "")}";

    private double RelativeEntropy(PsiObjective objective, double[] point)
    {
        if (Cell.Classes == 1)
            return 1;

        var cohort = objective.Design.Rows.Cohort;
        var uncertainty = objective
            .ClassProbabilities(point)
            .Sum(ofClass => CellFit.ShannonEntropy(ofClass, cohort.Weights));
        var totalWeight = cohort.Weights?.Sum() ?? cohort.Rows;
        return 1 - uncertainty / (totalWeight * Math.Log(Cell.Classes));
    }
}
