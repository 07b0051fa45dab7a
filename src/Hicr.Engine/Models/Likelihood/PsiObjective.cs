using System.Runtime.CompilerServices;
using Hicr.Engine.Frame.Blocks;
using Hicr.Engine.Models.Core;
using Hicr.Engine.Numerics.LinearAlgebra;
using Hicr.Engine.Numerics.Optimisation;
using Hicr.Engine.Numerics.Simd;
using MathNet.Numerics;

namespace Hicr.Engine.Models.Likelihood;

/// <summary>Ψ = n_par − log L − log prior, for one thread.</summary>
internal sealed class PsiObjective : IObjective
{
    private readonly Kernel kernel;
    private readonly Layout layout;
    private readonly Prior prior;
    private readonly CancellationToken cancellation;
    private readonly double constant;
    private readonly int penalised;

    // The gradient of log L at the last point that a gradient was asked for.
    private readonly double[] slopes;
    private StrongBox<long> tally = new();

    public PsiObjective(Model model, Design design, Prior prior, CancellationToken cancellation = default)
    {
        Model = model;
        Design = design;
        layout = model.Layout;
        (this.prior, this.cancellation) = (prior, cancellation);
        kernel = Kernel.Create(model, design, Lanes.WidestBits);
        slopes = new double[layout.Size];
        penalised = prior == Prior.None ? 0 : layout.Penalised;
        // The priors' normalisers: ½ log 2π for each Gaussian, and (L − 1)! for the flat one on the weights.
        constant =
            layout.Size
            + (
                prior == Prior.None
                    ? 0
                    : penalised * Constants.LogSqrt2Pi - SpecialFunctions.FactorialLn(model.Shape.Classes - 1)
            );

        Scales = new double[layout.Size];
        Array.Fill(Scales, 1);
        for (int i = layout.FirstRate, knots = design.Basis.Count; i < layout.Size; i++)
            Scales[i] = Math.Sqrt(
                design.LocalRates[(i - layout.FirstRate) / knots % model.Shape.Risks][(i - layout.FirstRate) % knots]
            );
    }

    public Model Model { get; }

    public Design Design { get; }

    public double[] Scales { get; }

    /// <summary>The evaluations so far, those of the objectives made from this one included.</summary>
    public long Evaluations => tally.Value;

    /// <summary>The same with a more accurate integral, or null if there is none.</summary>
    public PsiObjective? Refined() =>
        Model.Refined() is { } finer ? new(finer, Design, prior, cancellation) { tally = tally } : null;

    public double Evaluate(ReadOnlySpan<double> point, Span<double> gradient)
    {
        cancellation.ThrowIfCancellationRequested();
        tally.Value++;
        var psi = Penalty(point) - kernel.LogLikelihood(point, gradient.IsEmpty ? [] : slopes);
        for (var i = 0; i < gradient.Length; i++)
            gradient[i] =
                i < penalised ? point[i] - slopes[i]
                : i < layout.FirstRate ? -slopes[i]
                : -2 * point[i] * slopes[i];
        return psi;
    }

    /// <summary>Ψ + log L: the number of parameters and the priors.</summary>
    public double Penalty(ReadOnlySpan<double> point)
    {
        double squares = 0;
        foreach (var value in point[..penalised])
            squares += Math.Min(value * value, 1e300);
        return constant + squares / 2;
    }

    /// <summary>∂Ψ/∂ξ for the rate at <paramref name="index"/>, where the gradient was last taken.</summary>
    public double RateSlope(int index) => -slopes[index];

    public double[][] ClassProbabilities(ReadOnlySpan<double> point) => kernel.ClassProbabilities(point);

    public Preconditioner Precondition(ReadOnlySpan<double> point)
    {
        var cohort = Design.Rows.Cohort;
        var diagonal = new double[layout.Size];
        // Parameters outside the hazards (weights, spreads) are informed by a fraction of the events.
        Array.Fill(diagonal, 1 + 0.1 * cohort.Events.Sum());
        var blocks = new List<CurvatureBlock>();
        for (var risk = 0; risk < cohort.Risks.Count; risk++)
            blocks.Add(RiskBlock(point, risk));
        return new Preconditioner(diagonal, blocks);
    }

    private CurvatureBlock RiskBlock(ReadOnlySpan<double> point, int risk)
    {
        var information = kernel.EventInformation(point, risk);
        var indices = new List<int>();
        var places = new int[information.Length][];
        for (var l = 0; l < information.Length; l++)
        {
            places[l] =
            [
                .. layout.HazardForm(l, risk),
                .. Enumerable.Range(layout.RatesOf(l, risk), Design.Basis.Count),
            ];
            foreach (ref var index in places[l].AsSpan())
            {
                if (index >= 0 && !indices.Contains(index))
                    indices.Add(index);
                index = indices.IndexOf(index);
            }
        }

        var matrix = Vectors.Zeros(indices.Count, indices.Count);
        for (var l = 0; l < information.Length; l++)
        {
            for (int a = 0, entry = 0; a < places[l].Length; a++)
            {
                for (var b = 0; b <= a; b++, entry++)
                {
                    if (places[l][a] >= 0 && places[l][b] >= 0)
                        matrix[places[l][b]][places[l][a]] = matrix[places[l][a]][places[l][b]] += information[l][
                            entry
                        ];
                }
            }
        }

        for (var a = 0; a < indices.Count; a++)
        {
            // Near its bound a rate's curvature is twice its slope; a fraction of an event keeps the matrix regular.
            var i = indices[a];
            matrix[a][a] +=
                1e-9 * matrix[a][a]
                + (
                    i < layout.FirstRate
                        ? 1
                        : 2 * Math.Abs(slopes[i]) + 0.3 / (point[i] * point[i] + 0.1 * Scales[i] * Scales[i])
                );
        }

        return new CurvatureBlock([.. indices], matrix);
    }
}
