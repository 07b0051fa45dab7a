using System.Diagnostics;
using System.Runtime.CompilerServices;
using Hicr.Engine.Frame.Blocks;
using Hicr.Engine.Models.Core;
using Hicr.Engine.Numerics.LinearAlgebra;
using Hicr.Engine.Numerics.Simd;

namespace Hicr.Engine.Models.Likelihood;

/// <summary>The log-likelihood of one model on one design, for one thread. An evaluation allocates nothing.</summary>
internal abstract class Kernel : ILikelihood
{
    /// <summary>A kernel for registers of so many bits. Every width gives the same numbers.</summary>
    public static Kernel Create(Model model, Design design, int bits) =>
        bits switch
        {
            512 => new Kernel<Lanes512>(model, design),
            256 => new Kernel<Lanes256>(model, design),
            _ => new Kernel<Lanes128>(model, design),
        };

    /// <summary>log L of everybody, with its gradient as <see cref="ILikelihood"/> gives it.</summary>
    public double LogLikelihood(ReadOnlySpan<double> point, Span<double> gradient) =>
        LogLikelihood(point, gradient, ..);

    public abstract double LogLikelihood(ReadOnlySpan<double> point, Span<double> gradient, Range blocks);

    /// <summary>The posterior class probabilities, as [class][row of the cohort].</summary>
    public abstract double[][] ClassProbabilities(ReadOnlySpan<double> point);

    /// <summary>The <see cref="EventInformation{T}"/> on one risk, as [stratum][class].</summary>
    public abstract double[][][] EventInformation(ReadOnlySpan<double> point, int risk);

    /// <summary>Hands over each row of the cohort with the gradient of its own unweighted log-likelihood.</summary>
    public abstract void VisitScores(ReadOnlySpan<double> point, Action<int, double[]> visit);
}

/// <summary>
/// The one loop over a cohort's blocks, for every model and vector width. The kernel owns all memory that its parts
/// point into, so each method keeps it alive to the end.
/// </summary>
internal sealed unsafe class Kernel<T> : Kernel
    where T : struct, ILanes<T>
{
    private readonly Design design;
    private readonly RowRule rule;
    private readonly ForwardPass<T> forward;
    private readonly BackwardPass<T> backward;
    private readonly double[] entryGradient;
    private readonly AlignedBuffer blockSum = new(Lanes.Count);
    private readonly EventInformation<T>?[] information;

    public Kernel(Model model, Design design)
    {
        Debug.Assert(model.Shape.Covariates == design.Rows.Cohort.Z.Length);
        Debug.Assert(model.Shape.Risks == design.Rows.Cohort.Risks.Count);
        Debug.Assert(model.Shape.Basis.Count == design.Basis.Count);
        Debug.Assert(model.Shape.Strata == design.Rows.Cohort.StratumCount);
        model.RequireSteadySlopes(design.Rows.Cohort);

        this.design = design;
        forward = new ForwardPass<T>(model, design);
        backward = new BackwardPass<T>(forward, design);
        rule = forward.Rule;
        entryGradient = new double[model.Layout.Size];
        information = new EventInformation<T>?[model.Shape.Risks];
    }

    public override double LogLikelihood(ReadOnlySpan<double> point, Span<double> gradient, Range blocks)
    {
        forward.SetPoint(point);
        var logLikelihood = SumOverBlocks(blocks, atEntry: false, gradient);
        if (!design.HasEntry)
            return logLikelihood;

        // Delayed entry divides each person's likelihood by their survival to entry.
        logLikelihood -= SumOverBlocks(blocks, atEntry: true, entryGradient.AsSpan(0, gradient.Length));
        for (var i = 0; i < gradient.Length; i++)
            gradient[i] -= entryGradient[i];
        return logLikelihood;
    }

    public override double[][] ClassProbabilities(ReadOnlySpan<double> point)
    {
        forward.SetPoint(point);
        var probabilities = Vectors.Zeros(rule.Layout.Shape.Classes, design.Rows.Cohort.Rows);
        for (var block = 0; block < design.Rows.Count; block++)
        {
            forward.Run(block, design.Rows.Risk[block]);
            var rows = design.Rows.CohortRows(block);
            for (var l = 0; l < probabilities.Length; l++)
            {
                for (var i = 0; i < rows.Length; i++)
                    probabilities[l][rows[i]] = rule.ClassProbabilities[l * Block.Rows + i];
            }
        }

        GC.KeepAlive(this);
        return probabilities;
    }

    public override double[][][] EventInformation(ReadOnlySpan<double> point, int risk)
    {
        var ofRisk = information[risk] ??= new EventInformation<T>(forward, design, risk);
        var byStratum = ofRisk.Compute(point);
        GC.KeepAlive(this);
        return byStratum;
    }

    /// <remarks>A block is run once for each of its rows, with a weight on that row alone.</remarks>
    public override void VisitScores(ReadOnlySpan<double> point, Action<int, double[]> visit)
    {
        forward.SetPoint(point);
        var score = new double[point.Length];
        var weights = stackalloc double[Block.Rows];
        for (var block = 0; block < design.Rows.Count; block++)
        {
            var rows = design.Rows.CohortRows(block);
            for (var i = 0; i < rows.Length; i++)
            {
                backward.Clear();
                Block.Clear(weights, 1);
                weights[i] = 1;
                forward.Run(block, design.Rows.Risk[block]);
                backward.Add(block, design.Rows.Risk[block], weights);
                if (design.HasEntry)
                {
                    weights[i] = -1;
                    forward.Run(block, RowRule.AtEntry);
                    backward.Add(block, RowRule.AtEntry, weights);
                }

                backward.WriteGradient(score);
                visit(rows[i], score);
            }
        }

        GC.KeepAlive(this);
    }

    /// <summary>The sum of people's log-likelihood, or of their log survival to entry, with its gradient.</summary>
    [MethodImpl(Lanes.Hot)]
    private double SumOverBlocks(Range blocks, bool atEntry, Span<double> gradient)
    {
        backward.Clear();
        double total = 0;
        double roundingError = 0;
        var (first, count) = blocks.GetOffsetAndLength(design.Rows.Count);
        for (var block = first; block < first + count; block++)
        {
            var risk = atEntry ? RowRule.AtEntry : design.Rows.Risk[block];
            forward.Run(block, risk);

            // Kahan's summation. With a million rows, plain rounding would swamp the differences that error bars need.
            var addend = BlockLogLikelihood(block) - roundingError;
            var nextTotal = total + addend;
            roundingError = nextTotal - total - addend;
            total = nextTotal;

            if (!gradient.IsEmpty)
                backward.Add(block, risk, design.Rows.HasWeights ? design.Rows.Weights(block) : null);
        }

        if (!gradient.IsEmpty)
            backward.WriteGradient(gradient);
        GC.KeepAlive(this);
        return total;
    }

    /// <summary>Adds up the rows that the rule has just worked out. Padding has no weight.</summary>
    [MethodImpl(Lanes.Inline)]
    private double BlockLogLikelihood(int block)
    {
        var sum = blockSum.Start;
        default(T).Store(sum);
        Block.Accumulate<T>(rule.LogLikelihood, 1, design.Rows.Weights(block), 1, sum);
        return Block.Total(sum);
    }
}
