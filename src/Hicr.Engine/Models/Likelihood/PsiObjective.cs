using System.Runtime.CompilerServices;
using Hicr.Engine.Frame.Blocks;
using Hicr.Engine.Models.Core;
using Hicr.Engine.Numerics.LinearAlgebra;
using Hicr.Engine.Numerics.Optimisation;
using Hicr.Engine.Numerics.Simd;
using MathNet.Numerics;

namespace Hicr.Engine.Models.Likelihood;

/// <summary>The score that a fit minimises, for one thread: Ψ = n_par − log L − log prior + terms' price.</summary>
internal sealed class PsiObjective : IObjective
{
    // Keeps the penalty finite at a wild point.
    private const double MaxSquare = 1e300;

    // With fewer rows, single precision saves less than compiling its kernel costs.
    private const int LeastRowsForSingles = 1000;

    // The rounding error of one row's log-likelihood in single precision. Those of many rows mostly cancel.
    private const double RowRounding = 5e-7;

    private readonly Kernel kernel;
    private readonly SplitLikelihood exact;
    private readonly SplitLikelihood? rough;
    private readonly Func<int> threads;
    private readonly Layout layout;
    private readonly Prior prior;
    private readonly CancellationToken cancellation;
    private readonly RoughCurvature curvature;

    // The first so many parameters have a unit Gaussian prior.
    private readonly int penalised;

    // The part of Ψ that is the same at every point.
    private readonly double constant;

    // The kernel's gradient of log L, at the last point where a gradient was asked for.
    private readonly double[] likelihoodGradient;

    // Shared with the objectives that are refined from this one.
    private StrongBox<long> evaluations = new();

    /// <param name="model">The model.</param>
    /// <param name="design">The people.</param>
    /// <param name="prior">The prior.</param>
    /// <param name="threads">How many may work on an evaluation at this moment; 1 by default.</param>
    /// <param name="cancellation">Stops the next evaluation.</param>
    public PsiObjective(
        Model model,
        Design design,
        Prior prior,
        Func<int>? threads = null,
        CancellationToken cancellation = default
    )
    {
        this.threads = threads ?? (() => 1);
        Model = model;
        Design = design;
        this.prior = prior;
        this.cancellation = cancellation;
        layout = model.Layout;
        kernel = Kernel.Create(model, design, Lanes.WidestBits);
        exact = Split(part => part == 0 ? kernel : Kernel.Create(model, design, Lanes.WidestBits));
        var cohort = design.Rows.Cohort;
        if (cohort.Rows >= LeastRowsForSingles && SingleKernel.Serves(model, design))
        {
            rough = Split(_ => new SingleKernel(layout, design));
            var sumOfSquaredWeights = cohort.Weights is { } weights ? Vectors.Dot(weights, weights) : cohort.Rows;
            RoughError = RowRounding * Math.Sqrt(sumOfSquaredWeights);
        }

        likelihoodGradient = new double[layout.Size];
        Scales = NaturalSizes(layout, design);
        curvature = new RoughCurvature(kernel, layout, design.Rows.Cohort, Scales);

        constant = layout.Size + model.Shape.ShapeTerms.Price;
        if (prior != Prior.None)
        {
            // The priors' normalisers: √(2π) for each Gaussian, and 1/(L − 1)! for the flat one on the weights.
            penalised = layout.Penalised;
            constant += penalised * Constants.LogSqrt2Pi - SpecialFunctions.FactorialLn(model.Shape.Classes - 1);
        }
    }

    public Model Model { get; }

    public Design Design { get; }

    public double[] Scales { get; }

    public double? RoughError { get; }

    /// <summary>The first so many parameters have a unit Gaussian prior.</summary>
    public int Penalised => penalised;

    /// <summary>The evaluations so far, those of the objectives refined from this one included.</summary>
    public long Evaluations => evaluations.Value;

    /// <summary>The same with a more accurate integral, or null if there is none.</summary>
    public PsiObjective? Refined()
    {
        var finer = Model.Refined();
        if (finer is null)
            return null;
        return new PsiObjective(finer, Design, prior, threads, cancellation) { evaluations = evaluations };
    }

    /// <summary>The same, refined so many times if it can be.</summary>
    public PsiObjective Refined(int times) => times == 0 ? this : Refined()?.Refined(times - 1) ?? this;

    public double Evaluate(ReadOnlySpan<double> point, Span<double> gradient) => Evaluate(exact, point, gradient);

    public double EvaluateRoughly(ReadOnlySpan<double> point, Span<double> gradient) =>
        Evaluate(rough ?? exact, point, gradient);

    /// <summary>Ψ + log L: the number of parameters, less the log of the priors.</summary>
    public double Penalty(ReadOnlySpan<double> point)
    {
        double sumOfSquares = 0;
        foreach (var coefficient in point[..penalised])
            sumOfSquares += Math.Min(coefficient * coefficient, MaxSquare);
        return constant + sumOfSquares / 2;
    }

    /// <summary>∂Ψ/∂ξ for the rate at <paramref name="index"/>, where the gradient was last taken.</summary>
    public double RateDerivative(int index) => -likelihoodGradient[index];

    /// <summary>The posterior class probabilities, as [class][row of the cohort].</summary>
    public double[][] ClassProbabilities(ReadOnlySpan<double> point) => kernel.ClassProbabilities(point);

    /// <summary>
    /// Hands over each row with the gradient of its own unweighted log-likelihood, in the coordinates of a point.
    /// </summary>
    public void VisitScores(double[] point, Action<int, double[]> visit) => kernel.VisitScores(point, (row, score) =>
        {
            for (var i = layout.FirstRate; i < score.Length; i++)
                score[i] *= 2 * point[i];
            visit(row, score);
        });

    /// <summary>
    /// J: the sum over people of the outer product of their weighted scores.
    /// </summary>
    public double[][] ScoreProducts(double[] point)
    {
        var cohort = Design.Rows.Cohort;
        var products = Vectors.Zeros(point.Length, point.Length);
        VisitScores(point, Add);
        return products;

        void Add(int row, double[] score)
        {
            // Each of the people whom a row stands for was sampled on their own.
            var weight = cohort.WeightOf(row) * cohort.WeightOf(row) / cohort.FrequencyOf(row);
            for (var i = 0; i < score.Length; i++)
            {
                if (score[i] != 0)
                    Vectors.AddScaled(score, weight * score[i], products[i]);
            }
        }
    }

    public Preconditioner Precondition(ReadOnlySpan<double> point) => curvature.At(point, likelihoodGradient);

    private double Evaluate(SplitLikelihood likelihood, ReadOnlySpan<double> point, Span<double> gradient)
    {
        cancellation.ThrowIfCancellationRequested();
        evaluations.Value++;
        if (gradient.IsEmpty)
            return Penalty(point) - likelihood.LogLikelihood(point, []);

        var psi = Penalty(point) - likelihood.LogLikelihood(point, likelihoodGradient);
        for (var i = 0; i < penalised; i++)
            gradient[i] = point[i] - likelihoodGradient[i];
        for (var i = penalised; i < layout.FirstRate; i++)
            gradient[i] = -likelihoodGradient[i];

        // The kernel's derivative is in ξ, and the point holds √ξ: dξ/d√ξ = 2·√ξ.
        for (var i = layout.FirstRate; i < layout.Size; i++)
            gradient[i] = -2 * point[i] * likelihoodGradient[i];
        return psi;
    }

    private SplitLikelihood Split(Func<int, ILikelihood> create) =>
        new(create, layout.Size, Design.Rows.Count, threads);

    /// <summary>1 for a coefficient. For a √ξ, the root of the crude rate around its knot.</summary>
    private static double[] NaturalSizes(Layout layout, Design design)
    {
        var sizes = Vectors.Filled(layout.Size, 1);
        for (var set = 0; set < layout.BaseHazardSets; set++)
            layout.SetRates(sizes, set, design.LocalRates);
        return sizes;
    }
}
