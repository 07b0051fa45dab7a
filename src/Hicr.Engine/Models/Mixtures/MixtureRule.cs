using System.Diagnostics;
using System.Runtime.CompilerServices;
using Hicr.Engine.Models.Core;
using Hicr.Engine.Numerics.Simd;

namespace Hicr.Engine.Models.Mixtures;

/// <summary>
/// A row's likelihood as a sum over classes. For an event of risk e it is
/// Σ_l w_l·[λ_e·exp(β_le·z)]·exp(−Σ_r Λ_r·exp(β_lr·z)), and without an event the bracket is left out. A class's
/// summand is its joint probability with the outcome, and its share of the sum is its posterior probability p_l.
/// </summary>
internal sealed unsafe class MixtureRule<T> : RowRule
    where T : struct, ILanes<T>
{
    private readonly int classes;
    private readonly int risks;
    private readonly bool ownBaseHazards;

    // Each class's log odds against the first are a scalar, plus a linear form if the weights vary with z.
    private readonly bool weightsVary;
    private readonly double[] logOdds;

    // Columns: exp(β_lr·z) as [class][risk], and w_l and log w_l for each class.
    private readonly double* relativeHazards;
    private readonly double* weights;
    private readonly double* logWeights;

    // Two columns that Softmax leaves: the largest of its arguments x, and Σ exp(x − largest).
    private readonly double* largest;
    private readonly double* scaledSum;

    public MixtureRule(Layout layout, int hazardSets)
        : base(layout, hazardSets)
    {
        classes = layout.Shape.Classes;
        risks = layout.Shape.Risks;
        ownBaseHazards = hazardSets > 1;
        weightsVary = layout.Forms.Length > classes * risks;
        Debug.Assert(layout.Scalars == classes - 1);
        Debug.Assert(hazardSets == (ownBaseHazards ? classes : 1));
        Debug.Assert(layout.Forms.Length == classes * risks + (weightsVary ? classes - 1 : 0));

        logOdds = new double[classes];
        relativeHazards = NewColumns(classes * risks);
        logWeights = NewColumns(classes);
        weights = NewColumns(classes);
        largest = NewColumns(1);
        scaledSum = NewColumns(1);
    }

    public override void Prepare(ReadOnlySpan<double> scalars)
    {
        scalars.CopyTo(logOdds.AsSpan(1));
        if (!weightsVary)
            SetWeights();
    }

    [MethodImpl(Lanes.Hot)]
    public override void Apply(int risk)
    {
        Block.Exp<T>(Forms, classes * risks, relativeHazards);
        if (weightsVary)
            SetWeights();

        for (var l = 0; l < classes; l++)
            WriteLogJoint(l, risk, ClassProbabilities + l * Block.Rows);
        Softmax(ClassProbabilities);

        // A shared λ is a common factor of the classes, so it comes in only here, which saves a logarithm.
        if (risk >= 0 && !ownBaseHazards)
        {
            for (nint i = 0; i < Block.Rows; i += Lanes.Count)
                (T.Load(scaledSum + i) * PositiveHazard(i)).Store(scaledSum + i);
        }

        Block.Log<T>(scaledSum, 1, LogLikelihood);
        for (nint i = 0; i < Block.Rows; i += Lanes.Count)
            Lanes.Add(LogLikelihood + i, T.Load(largest + i));
    }

    [MethodImpl(Lanes.Hot)]
    public override void Differentiate(int risk)
    {
        for (var l = 0; l < classes; l++)
        {
            for (var r = 0; r < risks; r++)
                DifferentiateRisk(l, r, events: r == risk ? 1 : 0);
        }

        if (risk >= 0)
            DifferentiateHazards();
        DifferentiateLogOdds();
    }

    /// <summary>w_l = exp(log odds_l) / Σ exp(log odds), and its logarithm.</summary>
    [MethodImpl(Lanes.Hot)]
    private void SetWeights()
    {
        for (var l = 0; l < classes; l++)
        {
            var hasForm = weightsVary && l > 0;
            var form = Forms + (classes * risks + l - 1) * Block.Rows;
            for (nint i = 0; i < Block.Rows; i += Lanes.Count)
            {
                var rowLogOdds = T.Broadcast(logOdds[l]);
                if (hasForm)
                    rowLogOdds += T.Load(form + i);
                rowLogOdds.Store(logWeights + l * Block.Rows + i);
                rowLogOdds.Store(weights + l * Block.Rows + i);
            }
        }
        Softmax(weights);

        var logScaledSum = scaledSum;
        Block.Log<T>(scaledSum, 1, logScaledSum);
        for (var l = 0; l < classes; l++)
        {
            var logWeight = logWeights + l * Block.Rows;
            for (nint i = 0; i < Block.Rows; i += Lanes.Count)
                (T.Load(logWeight + i) - T.Load(largest + i) - T.Load(logScaledSum + i)).Store(logWeight + i);
        }
    }

    /// <summary>log w_l − Σ_r Λ_r·exp(β_lr·z). An event adds β_le·z, and log λ_e if that is the class's own.</summary>
    [MethodImpl(Lanes.Hot)]
    private void WriteLogJoint(int l, int risk, double* output)
    {
        var cumulative = CumulativeHazards + (ownBaseHazards ? l * risks * Block.Rows : 0);
        var relative = relativeHazards + l * risks * Block.Rows;
        var logWeight = logWeights + l * Block.Rows;
        var eventForm = Forms + (l * risks + risk) * Block.Rows;
        nint end = risks * Block.Rows;
        for (nint i = 0; i < Block.Rows; i += Lanes.Count)
        {
            T expectedEvents = default;
            for (var at = i; at < end; at += Block.Rows)
                expectedEvents = T.Fma(T.Load(cumulative + at), T.Load(relative + at), expectedEvents);
            var logJoint = T.Load(logWeight + i) - expectedEvents;

            // Capped as its exponential is, or a wild coefficient would gain here without paying in expected events.
            if (risk >= 0)
                logJoint += T.Min(T.Load(eventForm + i), T.Broadcast(Lanes.MaxExponent));
            logJoint.Store(output + i);
        }

        if (risk >= 0 && ownBaseHazards)
        {
            for (nint i = 0; i < Block.Rows; i += Lanes.Count)
                Lanes.Add(output + i, Lanes.Log(PositiveHazard(l * Block.Rows + i)));
        }
    }

    /// <summary>
    /// Replaces each class's x by exp(x)/Σ exp(x). Afterwards log Σ exp(x) = largest + log scaledSum.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    private void Softmax(double* values)
    {
        // Taking off the largest avoids overflow.
        nint end = classes * Block.Rows;
        for (nint i = 0; i < Block.Rows; i += Lanes.Count)
        {
            var max = T.Load(values + i);
            for (var at = i + Block.Rows; at < end; at += Block.Rows)
                max = T.Max(max, T.Load(values + at));
            max.Store(largest + i);
            for (var at = i; at < end; at += Block.Rows)
                (T.Load(values + at) - max).Store(values + at);
        }

        Block.Exp<T>(values, classes, values);
        for (nint i = 0; i < Block.Rows; i += Lanes.Count)
        {
            var sum = T.Load(values + i);
            for (var at = i + Block.Rows; at < end; at += Block.Rows)
                sum += T.Load(values + at);
            sum.Store(scaledSum + i);

            var reciprocal = T.Broadcast(1) / sum;
            for (var at = i; at < end; at += Block.Rows)
                (T.Load(values + at) * reciprocal).Store(values + at);
        }
    }

    /// <summary>
    /// ∂ℓ/∂(β_lr·z) = p_l·(events − Λ_r·exp(β_lr·z)), and ∂ℓ/∂Λ_r = −Σ p_l·exp(β_lr·z) over the classes that use Λ_r.
    /// </summary>
    [MethodImpl(Lanes.Inline)]
    private void DifferentiateRisk(int l, int r, double events)
    {
        nint form = (l * risks + r) * Block.Rows;
        nint baseHazard = ownBaseHazards ? form : r * Block.Rows;
        var probability = ClassProbabilities + l * Block.Rows;
        var relative = relativeHazards + form;
        var formDerivative = FormDerivatives + form;
        var cumulative = CumulativeHazards + baseHazard;
        var cumulativeDerivative = CumulativeHazardDerivatives + baseHazard;
        var followsOtherClasses = l > 0 && !ownBaseHazards;
        for (nint i = 0; i < Block.Rows; i += Lanes.Count)
        {
            var p = T.Load(probability + i);
            var weightedRelative = p * T.Load(relative + i);
            (p * T.Broadcast(events) - weightedRelative * T.Load(cumulative + i)).Store(formDerivative + i);

            var sumSoFar = followsOtherClasses ? T.Load(cumulativeDerivative + i) : default;
            (sumSoFar - weightedRelative).Store(cumulativeDerivative + i);
        }
    }

    /// <summary>∂ℓ/∂λ = p_l/λ for a class's own base hazard, and 1/λ for a shared one.</summary>
    [MethodImpl(Lanes.Inline)]
    private void DifferentiateHazards()
    {
        nint end = HazardSets * Block.Rows;
        for (nint i = 0; i < end; i += Lanes.Count)
        {
            var share = ownBaseHazards ? T.Load(ClassProbabilities + i) : T.Broadcast(1);
            (share / PositiveHazard(i)).Store(HazardDerivatives + i);
        }
    }

    /// <summary>∂ℓ/∂(log odds_l) = p_l − w_l for each class after the first: for its scalar and its form.</summary>
    [MethodImpl(Lanes.Inline)]
    private void DifferentiateLogOdds()
    {
        for (nint i = Block.Rows; i < classes * Block.Rows; i += Lanes.Count)
            (T.Load(ClassProbabilities + i) - T.Load(weights + i)).Store(ScalarDerivatives + i - Block.Rows);
        if (weightsVary)
            Block.Copy(ScalarDerivatives, classes - 1, FormDerivatives + classes * risks * Block.Rows);
    }

    [MethodImpl(Lanes.Inline)]
    private T PositiveHazard(nint at) => T.Max(T.Load(Hazards + at), T.Broadcast(LeastHazard));
}
