using System.Diagnostics;
using System.Runtime.CompilerServices;
using Hicr.Engine.Frame.Blocks;
using Hicr.Engine.Models.Core;
using Hicr.Engine.Numerics.Simd;

namespace Hicr.Engine.Models.Likelihood;

/// <summary>
/// From a point to a block's log-likelihoods. It works out the inputs of the model's rule, and applies that. The
/// inputs are the linear forms β·z, the base hazards λ = Σ_k ξ_k·φ_k, and their integrals Λ = Σ_k ξ_k·Φ_k.
/// Any shape terms change those last two.
/// </summary>
internal sealed unsafe class ForwardPass<T>
    where T : struct, ILanes<T>
{
    // Far beyond any estimate, yet small enough that no product overflows.
    private const double MaxCoefficient = 1e6;
    private const double MaxRootRate = 1e30;

    private readonly RowRule rule;
    private readonly Design design;
    private readonly Layout layout;
    private readonly int terms;
    private readonly int risks;
    private readonly int sets;
    private readonly int knots;

    // The point in full: β as [form][term] with its fixed zeros, γ, the model's scalars, and ξ as [set][risk][knot].
    private readonly AlignedBuffer coefficients;
    private readonly double[] gamma;
    private readonly AlignedBuffer scalars;
    private readonly AlignedBuffer rates;

    public ForwardPass(RowRule rule, Design design, ShapePass<T>[] shapePasses)
    {
        ShapePasses = shapePasses;
        this.rule = rule;
        this.design = design;
        layout = rule.Layout;
        terms = layout.Shape.Terms;
        risks = layout.Shape.Risks;
        sets = layout.BaseHazardSets;
        knots = design.Basis.Count;
        Debug.Assert(layout.Forms.All(form => form.Length == terms));

        coefficients = new AlignedBuffer(layout.Forms.Length * terms);
        gamma = new double[layout.Shape.ShapeTerms.Size];
        scalars = new AlignedBuffer(layout.Scalars);
        rates = new AlignedBuffer(sets * risks * knots);
    }

    /// <summary>One for each risk that has shape terms.</summary>
    public ShapePass<T>[] ShapePasses { get; }

    [MethodImpl(Lanes.Hot)]
    public void SetPoint(ReadOnlySpan<double> point)
    {
        Debug.Assert(point.Length == layout.Size);
        var coefficient = coefficients.Start;
        foreach (var form in layout.Forms)
        {
            foreach (var index in form)
            {
                *coefficient = index == Layout.FixedAtZero ? 0 : Limited(point[index]);
                coefficient++;
            }
        }

        for (var i = 0; i < layout.Scalars; i++)
            scalars.Start[i] = Limited(point[layout.FirstScalar + i]);
        rule.Prepare(scalars.Span);

        for (var i = layout.FirstRate; i < layout.Size; i++)
        {
            var root = Math.Min(Math.Abs(point[i]), MaxRootRate);
            rates.Start[i - layout.FirstRate] = root * root;
        }

        for (var i = 0; i < gamma.Length; i++)
            gamma[i] = Limited(point[layout.FirstGamma + i]);
        foreach (var pass in ShapePasses)
            pass.SetPoint(gamma, rates.Span);
    }

    /// <summary>Leaves the block's results in the rule.</summary>
    /// <param name="block">Which block.</param>
    /// <param name="integrals">Its Φ, at exit or at entry.</param>
    /// <param name="risk">The risk of its events, or a negative number for survival.</param>
    [MethodImpl(Lanes.Hot)]
    public void Run(int block, double* integrals, int risk)
    {
        Block.Multiply<T>(coefficients.Start, layout.Forms.Length, design.Rows.Z[block], terms, rule.Forms);
        Block.Multiply<T>(rates.Start, sets * risks, integrals, knots, rule.CumulativeHazards);
        if (risk >= 0)
        {
            for (var set = 0; set < sets; set++)
                WriteBaseHazard(block, set, risk, rule.Hazards + set * Block.Rows);
        }

        foreach (var pass in ShapePasses)
            pass.Forward(block, risk);
        rule.Apply(risk);
    }

    /// <summary>λ at the times of a block of events, without any shape term.</summary>
    [MethodImpl(Lanes.Inline)]
    public void WriteBaseHazard(int block, int set, int risk, double* output)
    {
        var ratesOfRisk = rates.Start + (set * risks + risk) * knots;
        Block.Multiply<T>(ratesOfRisk, 1, design.Values(block), knots, output);
    }

    [MethodImpl(Lanes.Inline)]
    private static double Limited(double coefficient) => Math.Clamp(coefficient, -MaxCoefficient, MaxCoefficient);
}
