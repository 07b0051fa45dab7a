using Hicr.Engine.Frame.Blocks;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Inference.Search;
using Hicr.Engine.Models.Core;
using Hicr.Engine.Models.Likelihood;
using Hicr.Engine.Numerics.LinearAlgebra;
using Hicr.Engine.Numerics.Simd;

namespace Hicr.Engine.Inference.ErrorBars;

/// <summary>A model with its estimates, ready to be applied to people who are on its scaling.</summary>
/// <param name="Model">The model.</param>
/// <param name="Point">Its parameters.</param>
/// <param name="Covariance">Their covariance, or null if there are no error bars.</param>
internal sealed record FittedModel(Model Model, double[] Point, ParameterCovariance? Covariance)
{
    /// <summary>
    /// The estimates from each imputation, which the point and its covariance pool. Empty without imputations.
    /// </summary>
    public IReadOnlyList<double[]> ImputedPoints { get; init; } = [];

    /// <summary>
    /// Under sampling weights, and only for the fitted cohort's own curves: how the fit depends on who was sampled.
    /// </summary>
    public Influences? Influences { get; init; }

    /// <summary>Rubin's rules for fits of one model whose classes are in the same order.</summary>
    public static FittedModel Pool(IReadOnlyList<FittedModel> fits)
    {
        if (fits is [var only])
            return only;

        double[][] points = [.. fits.Select(fit => fit.Point)];
        var point = Vectors.Mean(points);

        // A hazard is linear in ξ, so it is ξ that is averaged and not the root that a point holds.
        var meanSquares = Vectors.Mean([.. points.Select(own => Array.ConvertAll(own, value => value * value))]);
        for (var i = fits[0].Model.Layout.FirstRate; i < point.Length; i++)
            point[i] = Math.Sqrt(meanSquares[i]);

        var pooled = new FittedModel(fits[0].Model, point, Covariance: null)
        {
            ImputedPoints = points,
            Influences = fits[0].Influences,
        };
        if (fits.Any(fit => fit.Covariance is null))
            return pooled;

        var total = Vectors.Mean([.. fits.Select(fit => fit.Covariance!.Matrix)]);
        Vectors.AddScaled(Pooled.BetweenMatrix(points), 1, total);
        return pooled with { Covariance = new ParameterCovariance(total) };
    }

    /// <summary>The pooled point with the covariance within imputations alone.</summary>
    public FittedModel WithinImputations()
    {
        if (Covariance is null)
            return new FittedModel(Model, Point, Covariance: null);

        double[][] within = [.. Covariance.Matrix.Select(row => row.ToArray())];
        Vectors.AddScaled(Pooled.BetweenMatrix(ImputedPoints), -1, within);
        return new FittedModel(Model, Point, new ParameterCovariance(within)) { Influences = Influences };
    }

    /// <summary>
    /// The fit to one imputation, without error bars. Imputations of other people take the fit's own in turn.
    /// </summary>
    public FittedModel InImputation(int imputation) =>
        new(
            Model,
            ImputedPoints.Count == 0 ? Point : ImputedPoints[imputation % ImputedPoints.Count],
            Covariance: null
        );

    /// <summary>How one parameter's variance divides; null without imputations or error bars.</summary>
    public Pooled? Pooling(int parameter)
    {
        if (ImputedPoints.Count == 0 || Covariance is null)
            return null;

        var pooled = Pooled.FromEstimates([.. ImputedPoints.Select(point => point[parameter])], within: 0);
        return pooled with { Within = Covariance.Matrix[parameter][parameter] - pooled.Between };
    }

    /// <summary>
    /// The probability of each class given covariates and outcome, as [class][row]. Imputations give their mean.
    /// </summary>
    public double[][] ClassProbabilities(Cohort people) =>
        Vectors.Mean([.. ForEachImputation(people, (fit, rows) => fit.ClassProbabilitiesOfOne(rows))]);

    /// <summary>log L of any people, or its mean over their imputations.</summary>
    public double LogLikelihood(Cohort people) =>
        ForEachImputation(people, (fit, rows) => fit.LogLikelihoodOfOne(rows)).Average();

    private IEnumerable<T> ForEachImputation<T>(Cohort people, Func<FittedModel, Cohort, T> compute) =>
        people.Imputations.Select((rows, m) => compute(people.Imputations.Count > 1 ? InImputation(m) : this, rows));

    private double[][] ClassProbabilitiesOfOne(Cohort people) =>
        Kernel.Create(Model, DesignFor(people), Lanes.WidestBits).ClassProbabilities(Point);

    /// <summary>A quadrature is refined until it is as accurate for these people as for a fit.</summary>
    private double LogLikelihoodOfOne(Cohort people)
    {
        var design = DesignFor(people);
        var logLikelihood = Evaluate(Model, design);
        for (var finer = Model.Refined(); finer is not null; finer = finer.Refined())
        {
            var coarser = logLikelihood;
            logLikelihood = Evaluate(finer, design);
            if (Math.Abs(logLikelihood - coarser) <= Refinement.AcceptedChange)
                break;
        }
        return logLikelihood;
    }

    private Design DesignFor(Cohort people) => new(new RowBlocks(people), Model.Shape.Basis);

    private double Evaluate(Model model, Design design) =>
        Kernel.Create(model, design, Lanes.WidestBits).LogLikelihood(Point, []);
}
