using Hicr.Engine.Analyses.Planning;
using Hicr.Engine.Frame.BaseHazards;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Inference.ErrorBars;
using Hicr.Engine.Inference.Search;
using Hicr.Engine.Models.Likelihood;
using Hicr.Engine.Numerics.LinearAlgebra;

namespace Hicr.Engine.Analyses.Sweep;

/// <summary>
/// Sampling weights mean the same whatever they are all multiplied by, but Ψ weighs log L against a fixed penalty.
/// So they get the scale at which trace(H⁻¹·J) is the number of parameters in the fit with one class, where H is the
/// curvature and J the outer product of people's weighted scores. Without weights that holds by itself.
/// </summary>
internal static class WeightScale
{
    private const int Knots = 4;

    // H grows as the scale does and J as its square, so one round would do but for the prior.
    private const int Rounds = 3;

    /// <summary>The cohort with its sampling weights, if it has any, on that scale.</summary>
    public static (Cohort Cohort, DataSummary Summary) Apply(Cohort cohort, DataSummary data)
    {
        if (data.Weights is not { } weights)
            return (cohort, data);

        var scale = Find(cohort.Imputations[0]);
        return (Multiply(cohort, scale), data with { Weights = weights with { Scale = scale } });
    }

    public static Cohort Multiply(Cohort cohort, double scale) =>
        cohort.InEachImputation(own =>
            own with
            {
                SamplingWeights = Array.ConvertAll(own.SamplingWeights!, weight => scale * weight),
            }
        );

    private static double Find(Cohort cohort)
    {
        // Kish's scale, Σw/Σw², is right if the weights have nothing to do with the outcomes.
        var scale = cohort.Weights!.Sum() / Vectors.Dot(cohort.Weights!, cohort.SamplingWeights);
        double[]? point = null;
        for (var round = 0; round < Rounds; round++)
        {
            var cell = new Cell("latent-class", Baseline.Quantile, Classes: 1, Knots) { Heap = Heaps.Find(cohort) };
            var objective = new Workspace(Multiply(cohort, scale)).ObjectiveOf(cell, Prior.Gaussian);
            var search = new LocalSearch(objective, Optimizer.Gradient, RandomStreams.Create(0, "weights"));
            point = search.Polish(point ?? search.RandomStart(0)).Point;
            scale /= MeanDesignEffect(objective, point) ?? 1;
        }

        return scale;
    }

    /// <summary>trace(H⁻¹·J) over the number of free parameters; null if the fit has no error bars.</summary>
    private static double? MeanDesignEffect(PsiObjective objective, double[] point)
    {
        var rows = Probes.Run(objective, point, ErrorMethod.Gradient, firstAxis: 0, axes: point.Length);
        var curvature = Probes.Curvature(ErrorMethod.Gradient, rows, point.Length);
        if (ParameterCovariance.FromCurvature(curvature, objective.Model, point)?.Matrix is not { } inverse)
            return null;

        var trace = inverse.Zip(ParameterCovariance.Meat(objective, point), (a, b) => Vectors.Dot(a, b)).Sum();
        return trace / inverse.Where((row, i) => row[i] > 0).Count();
    }
}
