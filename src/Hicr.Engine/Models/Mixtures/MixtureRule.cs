using System.Runtime.CompilerServices;
using Hicr.Engine.Models.Core;
using Hicr.Engine.Numerics.Simd;

namespace Hicr.Engine.Models.Mixtures;

/// <summary>
/// A row's likelihood as a sum over classes: Σ_l w_l·[λ_r·exp(β_lr·z)]·exp(−Σ_r Λ_r·exp(β_lr·z)). The log odds of each class
/// against the first are the scalars, plus a linear form if the layout has forms beyond the hazards'.
/// </summary>
internal sealed unsafe class MixtureRule<T> : RowRule
    where T : struct, ILanes<T>
{
    private const int B = Block.Rows,
        W = Lanes.Count;
    private readonly int classes,
        risks;
    private readonly bool ownBaseHazards,
        weightsVary;
    private readonly double* relativeHazards,
        logWeights,
        weights,
        top,
        total;
    private readonly double[] logOdds;

    public MixtureRule(Layout layout)
        : base(layout)
    {
        (classes, risks) = (layout.Shape.Classes, layout.Shape.Risks);
        ownBaseHazards = layout.BaseHazardSets > 1;
        weightsVary = layout.Forms.Length > classes * risks;
        relativeHazards = Columns(classes * risks);
        logWeights = Columns(classes);
        weights = Columns(classes);
        top = Columns(1);
        total = Columns(1);
        logOdds = new double[classes];
    }

    public override void Prepare(ReadOnlySpan<double> scalars)
    {
        scalars.CopyTo(logOdds.AsSpan(1));
        if (!weightsVary)
            SetWeights();
    }

    [MethodImpl(Lanes.Hot)]
    public override void TakeForms()
    {
        Block.Exp<T>(Forms, classes * risks, relativeHazards);
        if (weightsVary)
            SetWeights();
    }

    [MethodImpl(Lanes.Hot)]
    public override void Apply(int risk)
    {
        for (var l = 0; l < classes; l++)
            LogJoint(l, risk);
        Softmax(ClassProbabilities);
        if (risk >= 0 && !ownBaseHazards)
        {
            for (nint i = 0; i < B; i += W)
                (T.Load(total + i) * T.Max(T.Load(Hazard + i), T.Broadcast(LeastHazard))).Store(total + i);
        }

        Block.Log<T>(total, 1, total);
        for (nint i = 0; i < B; i += W)
            (T.Load(top + i) + T.Load(total + i)).Store(LogLikelihood + i);
    }

    [MethodImpl(Lanes.Hot)]
    public override void Differentiate(int risk)
    {
        for (var l = 0; l < classes; l++)
        {
            for (var r = 0; r < risks; r++)
                HazardTermSlopes(l, r, r == risk ? 1 : 0);
        }

        for (var set = 0; risk >= 0 && set < Layout.BaseHazardSets; set++)
        {
            for (nint i = set * B, end = i + B; i < end; i += W)
            {
                var share = ownBaseHazards ? T.Load(ClassProbabilities + i) : T.Broadcast(1);
                (share / T.Max(T.Load(Hazard + i), T.Broadcast(LeastHazard))).Store(HazardSlopes + i);
            }
        }

        for (nint i = B; i < classes * B; i += W)
            (T.Load(ClassProbabilities + i) - T.Load(weights + i)).Store(ScalarSlopes + i - B);
        if (weightsVary)
            new Span<double>(ScalarSlopes, (classes - 1) * B).CopyTo(
                new Span<double>(FormSlopes + classes * risks * B, (classes - 1) * B)
            );
    }

    [MethodImpl(Lanes.Hot)]
    private void SetWeights()
    {
        for (var l = 0; l < classes; l++)
        {
            for (nint i = 0; i < B; i += W)
            {
                var value =
                    weightsVary && l > 0
                        ? T.Broadcast(logOdds[l]) + T.Load(Forms + (classes * risks + l - 1) * B + i)
                        : T.Broadcast(logOdds[l]);
                value.Store(logWeights + l * B + i);
                value.Store(weights + l * B + i);
            }
        }

        Softmax(weights);
        Block.Log<T>(total, 1, total);
        for (var l = 0; l < classes; l++)
        {
            for (nint i = 0; i < B; i += W)
                (T.Load(logWeights + l * B + i) - T.Load(top + i) - T.Load(total + i)).Store(logWeights + l * B + i);
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void LogJoint(int l, int risk)
    {
        double* cumulative = Cumulative + (ownBaseHazards ? l * risks * B : 0),
            relative = relativeHazards + l * risks * B;
        double* logWeight = logWeights + l * B,
            form = Forms + (l * risks + risk) * B,
            joint = ClassProbabilities + l * B;
        nint end = risks * B;
        for (nint i = 0; i < B; i += W)
        {
            T expected = default;
            for (var at = i; at < end; at += B)
                expected = T.Fma(T.Load(cumulative + at), T.Load(relative + at), expected);
            var value = T.Load(logWeight + i) - expected;
            // Capped as the exponential is, or a wild coefficient would gain here without paying there.
            (risk >= 0 ? value + T.Min(T.Load(form + i), T.Broadcast(Lanes.MaxExponent)) : value).Store(joint + i);
        }

        if (risk < 0 || !ownBaseHazards)
            return;
        for (nint i = 0; i < B; i += W)
            (T.Load(joint + i) + Lanes.Log(T.Max(T.Load(Hazard + l * B + i), T.Broadcast(LeastHazard)))).Store(
                joint + i
            );
    }

    /// <summary>Turns logarithms into shares in place. Their log-sum is left as top + log total.</summary>
    [MethodImpl(Lanes.Hot)]
    private void Softmax(double* values)
    {
        nint end = classes * B;
        for (nint i = 0; i < B; i += W)
        {
            var largest = T.Load(values + i);
            for (var at = i + B; at < end; at += B)
                largest = T.Max(largest, T.Load(values + at));
            largest.Store(top + i);
            for (var at = i; at < end; at += B)
                (T.Load(values + at) - largest).Store(values + at);
        }

        Block.Exp<T>(values, classes, values);
        for (nint i = 0; i < B; i += W)
        {
            var sum = T.Load(values + i);
            for (var at = i + B; at < end; at += B)
                sum += T.Load(values + at);
            sum.Store(total + i);
            var share = T.Broadcast(1) / sum;
            for (var at = i; at < end; at += B)
                (T.Load(values + at) * share).Store(values + at);
        }
    }

    [MethodImpl(Lanes.Inline)]
    private void HazardTermSlopes(int l, int r, double happened)
    {
        nint form = (l * risks + r) * B,
            baseHazard = ownBaseHazards ? form : r * B;
        double* probability = ClassProbabilities + l * B,
            relative = relativeHazards + form,
            formSlope = FormSlopes + form;
        double* cumulative = Cumulative + baseHazard,
            cumulativeSlope = CumulativeSlopes + baseHazard;
        var adds = l > 0 && !ownBaseHazards;
        for (nint i = 0; i < B; i += W)
        {
            var p = T.Load(probability + i);
            var exposure = p * T.Load(relative + i);
            (p * T.Broadcast(happened) - exposure * T.Load(cumulative + i)).Store(formSlope + i);
            ((adds ? T.Load(cumulativeSlope + i) : default) - exposure).Store(cumulativeSlope + i);
        }
    }
}
