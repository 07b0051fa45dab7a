using System.Runtime.CompilerServices;
using Hicr.Engine.Frame.Blocks;
using Hicr.Engine.Models.Core;
using Hicr.Engine.Numerics.LinearAlgebra;
using Hicr.Engine.Numerics.Simd;

namespace Hicr.Engine.Models.Likelihood;

/// <summary>
/// The Fisher information that one risk's events would hold if the classes were known. For each class it is
/// Σ_events weight·p·v·vᵀ, where p is the class's probability, and v is the gradient of the log hazard in (β, √ξ, γ).
/// </summary>
internal sealed unsafe class EventInformation<T>
    where T : struct, ILanes<T>
{
    // Keeps 1/λ finite.
    private const double LeastHazard = 1e-100;

    // So many blocks of events tell the information well enough. Of more, only some are read.
    private const int EnoughBlocks = 64;

    private readonly ForwardPass<T> forward;
    private readonly RowRule rule;
    private readonly Design design;
    private readonly int risk;

    private readonly AlignedBuffer baseHazard = new(Block.Rows);

    // How many β and γ v has. How many √ξ it has depends on the stratum.
    private readonly int coefficients;

    // A block's columns of v; one of them times p; and a vector of partial sums for each [class][entry].
    private readonly AlignedBuffer scores;
    private readonly AlignedBuffer weightedScore;
    private readonly AlignedBuffer sums;

    public EventInformation(ForwardPass<T> forward, Design design, int risk)
    {
        this.forward = forward;
        this.design = design;
        this.risk = risk;
        rule = forward.Rule;

        var shape = rule.Layout.Shape;
        coefficients = shape.Terms + shape.ShapeTerms.SizeOf(risk);
        var size = coefficients + design.Basis.Count;
        scores = new AlignedBuffer(size * Block.Rows);
        weightedScore = new AlignedBuffer(Block.Rows);
        sums = new AlignedBuffer(shape.Classes * size * (size + 1) / 2 * Lanes.Count);
    }

    /// <summary>For each stratum and class, the lower triangle of its matrix, row by row.</summary>
    [MethodImpl(Lanes.Hot)]
    public double[][][] Compute(ReadOnlySpan<double> point)
    {
        forward.SetPoint(point);
        var rows = design.Rows;
        var information = new double[design.Basis.Strata][][];

        // A risk's blocks come together, in order of their strata.
        var block = rows.Risk.AsSpan().IndexOf(risk);
        for (var stratum = 0; stratum < information.Length; stratum++)
        {
            var first = block;
            while (block >= 0 && block < rows.Count && rows.Risk[block] == risk && rows.Stratum[block] == stratum)
                block++;
            var factor = SumBlocks(point, first, count: block - first);

            var size = coefficients + design.Basis.InStratum(stratum).Count;
            var entries = size * (size + 1) / 2;
            information[stratum] = Vectors.Zeros(rule.Layout.Shape.Classes, entries);
            for (var l = 0; l < information[stratum].Length; l++)
            {
                var ofClass = sums.Start + l * entries * Lanes.Count;
                for (var entry = 0; entry < entries; entry++)
                    information[stratum][l][entry] = factor * Block.Total(ofClass + entry * Lanes.Count);
            }
        }

        return information;
    }

    /// <summary>Fills the sums from evenly spaced blocks. Gives how many blocks each of those stands for.</summary>
    private double SumBlocks(ReadOnlySpan<double> point, int first, int count)
    {
        sums.Span.Clear();
        var read = Math.Min(count, EnoughBlocks);
        for (var i = 0; i < read; i++)
            AddBlock(point, first + (int)((long)i * count / read));
        return count / Math.Max(1.0, read);
    }

    [MethodImpl(Lanes.Hot)]
    private void AddBlock(ReadOnlySpan<double> point, int block)
    {
        var layout = rule.Layout;
        var knots = design.BasisOf(block).Count;
        forward.Run(block, risk);

        // The score in β is z.
        var v = scores.Start;
        Block.Copy(design.Rows.Z[block], layout.Shape.Terms, v);
        var rateScores = v + layout.Shape.Terms * Block.Rows;
        forward.Hazards.WriteEventScores(block, risk, v, rateScores + knots * Block.Rows);

        var weighted = weightedScore.Start;
        var sum = sums.Start;
        for (var l = 0; l < layout.Shape.Classes; l++)
        {
            // Classes that share their base hazard share its scores too.
            if (l < layout.BaseHazardSets)
            {
                var rootRates = point.Slice(layout.RatesOf(l, risk, design.Rows.Stratum[block]), knots);
                forward.WriteBaseHazard(block, l, risk, baseHazard.Start);
                WriteRateScores(rootRates, design.Values(block), baseHazard.Start, rateScores);
            }

            for (var a = 0; a < coefficients + knots; a++)
            {
                Block.Product<T>(rule.ClassProbabilities + l * Block.Rows, v + a * Block.Rows, weighted);
                if (design.Rows.HasWeights)
                    Block.Product<T>(weighted, design.Rows.Weights(block), weighted);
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
