using System.Runtime.CompilerServices;
using Hicr.Engine.Frame.Blocks;
using Hicr.Engine.Models.Core;
using Hicr.Engine.Numerics.LinearAlgebra;
using Hicr.Engine.Numerics.Simd;

namespace Hicr.Engine.Models.Likelihood;

/// <summary>
/// The Fisher information that one risk's events would hold if the classes were known. For each class it is
/// Σ_events p·v·vᵀ, where p is the class's probability, and v is the gradient of the log hazard in (β, √ξ, γ).
/// </summary>
internal sealed unsafe class EventInformation<T>
    where T : struct, ILanes<T>
{
    // Keeps 1/λ finite.
    private const double LeastHazard = 1e-100;

    private readonly ForwardPass<T> forward;
    private readonly RowRule rule;
    private readonly Design design;
    private readonly int risk;
    private readonly ShapePass<T>? shapePass;
    private readonly AlignedBuffer baseHazard = new(Block.Rows);

    // The length of v, and the number of entries in the lower triangle of v·vᵀ.
    private readonly int size;
    private readonly int entries;

    // A block's columns of v; one of them times p; and a vector of partial sums for each [class][entry].
    private readonly AlignedBuffer scores;
    private readonly AlignedBuffer weightedScore;
    private readonly AlignedBuffer sums;

    public EventInformation(ForwardPass<T> forward, RowRule rule, Design design, int risk)
    {
        this.risk = risk;
        shapePass = Array.Find(forward.ShapePasses, pass => pass.Risk == risk);
        this.forward = forward;
        this.rule = rule;
        this.design = design;
        var shape = rule.Layout.Shape;
        size = shape.Terms + design.Basis.Count + shape.ShapeTerms.SizeOf(risk);
        entries = size * (size + 1) / 2;
        scores = new AlignedBuffer(size * Block.Rows);
        weightedScore = new AlignedBuffer(Block.Rows);
        sums = new AlignedBuffer(shape.Classes * entries * Lanes.Count);
    }

    /// <summary>For each class, the lower triangle of its matrix, row by row.</summary>
    [MethodImpl(Lanes.Hot)]
    public double[][] Compute(ReadOnlySpan<double> point)
    {
        forward.SetPoint(point);
        sums.Span.Clear();
        for (var block = 0; block < design.Rows.Count; block++)
        {
            if (design.Rows.Risk[block] == risk)
                AddBlock(point, block);
        }

        var information = Vectors.Zeros(rule.Layout.Shape.Classes, entries);
        for (var l = 0; l < information.Length; l++)
        {
            for (var entry = 0; entry < entries; entry++)
                information[l][entry] = Block.Total(sums.Start + (l * entries + entry) * Lanes.Count);
        }
        return information;
    }

    [MethodImpl(Lanes.Hot)]
    private void AddBlock(ReadOnlySpan<double> point, int block)
    {
        var layout = rule.Layout;
        forward.Run(block, design.Integrals(block), risk);

        // The score in β is z.
        var v = scores.Start;
        Block.Copy(design.Rows.Z[block], layout.Shape.Terms, v);
        var rateScores = v + layout.Shape.Terms * Block.Rows;

        shapePass?.WriteEventScores(block, rateScores + design.Basis.Count * Block.Rows);
        var weighted = weightedScore.Start;
        var sum = sums.Start;
        for (var l = 0; l < layout.Shape.Classes; l++)
        {
            // Classes that share their base hazard share its scores too.
            if (l < layout.BaseHazardSets)
            {
                var rootRates = point.Slice(layout.RatesOf(l, risk), design.Basis.Count);
                forward.WriteBaseHazard(block, l, risk, baseHazard.Start);
                WriteRateScores(rootRates, design.Values(block), baseHazard.Start, rateScores);
            }

            for (var a = 0; a < size; a++)
            {
                Block.Product<T>(rule.ClassProbabilities + l * Block.Rows, v + a * Block.Rows, weighted);
                Block.Accumulate<T>(weighted, 1, v, a + 1, sum);
                sum += (a + 1) * Lanes.Count;
            }
        }
    }

    /// <summary>∂ log λ/∂√ξ_k = 2·√ξ_k·φ_k/λ, a column for each knot k.</summary>
    [MethodImpl(Lanes.Hot)]
    private static void WriteRateScores(ReadOnlySpan<double> rootRates, double* basis, double* hazard, double* output)
    {
        for (var i = 0; i < Block.Rows; i += Lanes.Count)
        {
            var twoOverHazard = T.Broadcast(2) / T.Max(T.Load(hazard + i), T.Broadcast(LeastHazard));
            for (var k = 0; k < rootRates.Length; k++)
            {
                var score = T.Broadcast(rootRates[k]) * T.Load(basis + k * Block.Rows + i) * twoOverHazard;
                score.Store(output + k * Block.Rows + i);
            }
        }
    }
}
