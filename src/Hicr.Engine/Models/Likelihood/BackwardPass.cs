using System.Diagnostics;
using System.Runtime.CompilerServices;
using Hicr.Engine.Frame.Blocks;
using Hicr.Engine.Models.Core;
using Hicr.Engine.Numerics.Simd;

namespace Hicr.Engine.Models.Likelihood;

/// <summary>
/// From the derivatives of each row's log-likelihood ℓ to the gradient of log L, by the chain rule:
/// ∂/∂β = Σ_rows z·∂ℓ/∂(β·z), and ∂/∂ξ_k = Σ_rows Φ_k·∂ℓ/∂Λ + φ_k·∂ℓ/∂λ. Padding adds nothing, as its z, Φ and φ are 0.
/// </summary>
internal sealed unsafe class BackwardPass<T>
    where T : struct, ILanes<T>
{
    private readonly RowRule rule;
    private readonly Design design;
    private readonly ShapePass<T>[] shapePasses;
    private readonly Layout layout;
    private readonly int terms;
    private readonly int risks;
    private readonly int sets;
    private readonly int knots;

    // A vector of partial sums for each β as [form][term], each scalar, and each ξ as [set][risk][knot].
    private readonly AlignedBuffer coefficientSums;
    private readonly AlignedBuffer scalarSums;
    private readonly AlignedBuffer rateSums;

    public BackwardPass(RowRule rule, Design design, ShapePass<T>[] shapePasses)
    {
        this.shapePasses = shapePasses;
        this.rule = rule;
        this.design = design;
        layout = rule.Layout;
        terms = layout.Shape.Terms;
        risks = layout.Shape.Risks;
        sets = layout.BaseHazardSets;
        knots = design.Basis.Count;

        coefficientSums = new AlignedBuffer(layout.Forms.Length * terms * Lanes.Count);
        scalarSums = new AlignedBuffer(layout.Scalars * Lanes.Count);
        rateSums = new AlignedBuffer(sets * risks * knots * Lanes.Count);
    }

    [MethodImpl(Lanes.Inline)]
    public void Clear()
    {
        coefficientSums.Span.Clear();
        scalarSums.Span.Clear();
        rateSums.Span.Clear();
        foreach (var pass in shapePasses)
            pass.ClearSums();
    }

    /// <summary>Adds the block on which <see cref="ForwardPass{T}.Run"/> has just run, given the same way.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Add(int block, double* integrals, int risk)
    {
        rule.Differentiate(risk);
        foreach (var pass in shapePasses)
            pass.Backward(block, risk);

        var z = design.Rows.Z[block];
        Block.Accumulate<T>(rule.FormDerivatives, layout.Forms.Length, z, terms, coefficientSums.Start);
        Block.Accumulate<T>(rule.ScalarDerivatives, layout.Scalars, z, 1, scalarSums.Start);
        Block.Accumulate<T>(rule.CumulativeHazardDerivatives, sets * risks, integrals, knots, rateSums.Start);
        if (risk < 0)
            return;

        for (var set = 0; set < sets; set++)
        {
            var derivatives = rule.HazardDerivatives + set * Block.Rows;
            var sumsOfRisk = rateSums.Start + (set * risks + risk) * knots * Lanes.Count;
            Block.Accumulate<T>(derivatives, 1, design.Values(block), knots, sumsOfRisk);
        }
    }

    /// <summary>Writes out the sums over the blocks added so far, in the order of a point.</summary>
    [MethodImpl(Lanes.Hot)]
    public void WriteGradient(Span<double> gradient)
    {
        Debug.Assert(gradient.Length == layout.Size);
        gradient.Clear();

        // A coefficient that several forms share gets the sum of their derivatives.
        var sum = coefficientSums.Start;
        foreach (var form in layout.Forms)
        {
            foreach (var index in form)
            {
                if (index != Layout.FixedAtZero)
                    gradient[index] += Block.Total(sum);
                sum += Lanes.Count;
            }
        }

        for (var i = 0; i < layout.Scalars; i++)
            gradient[layout.FirstScalar + i] = Block.Total(scalarSums.Start + i * Lanes.Count);
        for (var i = layout.FirstRate; i < layout.Size; i++)
            gradient[i] = Block.Total(rateSums.Start + (i - layout.FirstRate) * Lanes.Count);
        foreach (var pass in shapePasses)
            pass.AddGradient(gradient);
    }
}
