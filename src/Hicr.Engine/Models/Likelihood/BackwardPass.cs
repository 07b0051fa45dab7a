using System.Diagnostics;
using System.Runtime.CompilerServices;
using Hicr.Engine.Frame.Blocks;
using Hicr.Engine.Models.Core;
using Hicr.Engine.Numerics.Simd;

namespace Hicr.Engine.Models.Likelihood;

/// <summary>
/// From the derivatives of each row's log-likelihood ℓ to the gradient of log L, by the chain rule:
/// ∂/∂β = Σ_rows weight·z·∂ℓ/∂(β·z), and whatever goes by way of λ and Λ. Padding adds nothing, as its z is 0.
/// </summary>
internal sealed unsafe class BackwardPass<T>
    where T : struct, ILanes<T>
{
    private readonly RowRule rule;
    private readonly IHazardPass hazards;
    private readonly Design design;
    private readonly Layout layout;

    // A vector of partial sums for each β as [form][term], and for each scalar.
    private readonly AlignedBuffer coefficientSums;
    private readonly AlignedBuffer scalarSums;

    public BackwardPass(ForwardPass<T> forward, Design design)
    {
        this.design = design;
        rule = forward.Rule;
        hazards = forward.Hazards;
        layout = rule.Layout;
        coefficientSums = new AlignedBuffer(layout.Forms.Length * layout.Shape.Terms * Lanes.Count);
        scalarSums = new AlignedBuffer(layout.Scalars * Lanes.Count);
    }

    [MethodImpl(Lanes.Inline)]
    public void Clear()
    {
        coefficientSums.Span.Clear();
        scalarSums.Span.Clear();
        hazards.ClearSums();
    }

    /// <summary>Adds the block on which <see cref="ForwardPass{T}.Run"/> has just run.</summary>
    /// <param name="block">Which block.</param>
    /// <param name="outcome">As it was given there.</param>
    /// <param name="weights">What each row counts for, or null for 1.</param>
    [MethodImpl(Lanes.Hot)]
    public void Add(int block, int outcome, double* weights)
    {
        rule.Differentiate(outcome);
        if (weights is not null)
            rule.Weigh<T>(weights);

        var z = design.Rows.Z[block];
        Block.Accumulate<T>(rule.FormDerivatives, layout.Forms.Length, z, layout.Shape.Terms, coefficientSums.Start);
        Block.Accumulate<T>(rule.ScalarDerivatives, layout.Scalars, z, 1, scalarSums.Start);
        hazards.Backward(block, outcome);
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

        Block.AddTotals(scalarSums.Start, gradient.Slice(layout.FirstScalar, layout.Scalars));
        hazards.AddGradient(gradient);
    }
}
