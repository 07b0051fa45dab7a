using Hicr.Engine.Analyses.Planning;
using Hicr.Engine.Inference.Search;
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

/// <summary>A cell's best fit, converged tightly and given its canonical labels.</summary>
internal sealed record PolishItem(Cell Cell, double[] Point) : WorkItem<PolishedFit>(Cell)
{
    public override double Cost => Cell.Cost;

    public override ItemResult Run(Workspace workspace, ItemSettings settings, CancellationToken cancellation)
    {
        var objective = workspace.ObjectiveOf(Cell, settings.Prior, OnSample, cancellation);
        var search = new LocalSearch(objective, settings.Optimizer, CreateRandom(settings));
        var polished = Refinement.Polish(objective, Point, search);

        var point = polished.Fit.Point;
        var entropy = RelativeEntropy(polished.Objective, point, workspace.Cohort.Rows);
        var weights = objective.Model.ClassWeights(point, workspace.Cohort);
        var finding = new PolishedFit(polished.Fit, entropy, weights, polished.Level, polished.Error);
        return Result(finding, objective.Evaluations);
    }

    protected override string Describe() => $"polish/{Digest(Point)}";

    private double RelativeEntropy(PsiObjective objective, double[] point, int rows)
    {
        if (Cell.Classes == 1)
            return 1;

        var uncertainty = objective.ClassProbabilities(point).Sum(CellFit.ShannonEntropy);
        return 1 - uncertainty / (rows * Math.Log(Cell.Classes));
    }
}
