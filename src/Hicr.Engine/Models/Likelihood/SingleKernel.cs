using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Hicr.Engine.Frame.Blocks;
using Hicr.Engine.Models.Core;
using Hicr.Engine.Numerics.Simd;
using static Hicr.Engine.Numerics.Simd.Singles;
using Rows = System.Runtime.Intrinsics.Vector256<float>;

namespace Hicr.Engine.Models.Likelihood;

/// <summary>
/// The likelihood of a <see cref="Model.IsPlainMixture"/> in single precision, which is twice as fast. It knows no
/// terms or paths. It only steers a descent: no result comes from it.
/// </summary>
internal sealed unsafe class SingleKernel : ILikelihood
{
    // Stands in for a hazard of 0, so that its logarithm and reciprocal stay finite.
    private const float LeastHazard = 1e-20f;

    private readonly Design design;
    private readonly SingleDesign data;
    private readonly Layout layout;
    private readonly int classes;
    private readonly int risks;
    private readonly int terms;
    private readonly List<AlignedBuffer> buffers = [];

    // The point: β as [form][term], each class's log odds against the first, and ξ in the data's unit of time.
    private readonly float* coefficients;
    private readonly float* logOdds;
    private readonly float* rates;

    // A block's columns: β·z and its exponential as [class][risk], Λ by risk, λ, and each class's log joint
    // probability. Each but the exponentials is replaced by the weighted derivative of the rows' log-likelihoods in it.
    private readonly Rows* forms;
    private readonly Rows* relativeHazards;
    private readonly Rows* cumulativeHazards;
    private readonly Rows* hazard;
    private readonly Rows* joints;

    // A vector of partial sums for each β, each class's share of the people, and each ξ.
    private readonly Rows* coefficientSums;
    private readonly Rows* classSums;
    private readonly Rows* rateSums;
    private readonly int sumCount;

    public SingleKernel(Layout layout, Design design)
    {
        this.layout = layout;
        this.design = design;
        data = design.InSingles;
        (classes, risks, terms) = (layout.Shape.Classes, layout.Shape.Risks, layout.Shape.Terms);

        var coefficientCount = classes * risks * terms;
        var rateCount = layout.Size - layout.FirstRate;
        coefficients = (float*)NewVectors(Lanes.Padded(coefficientCount) / Lanes.Count);
        logOdds = (float*)NewVectors(Lanes.Padded(classes) / Lanes.Count);
        rates = (float*)NewVectors(Lanes.Padded(rateCount) / Lanes.Count);

        forms = NewVectors(classes * risks * Column);
        relativeHazards = NewVectors(classes * risks * Column);
        cumulativeHazards = NewVectors(risks * Column);
        hazard = NewVectors(Column);
        joints = NewVectors(classes * Column);

        sumCount = coefficientCount + classes + rateCount;
        coefficientSums = NewVectors(sumCount);
        classSums = coefficientSums + coefficientCount;
        rateSums = classSums + classes;
    }

    public static bool Serves(Model model, Design design) =>
        model.IsPlainMixture && model.Shape.ShapeTerms.Size == 0 && !design.HasPaths;

    public double LogLikelihood(ReadOnlySpan<double> point, Span<double> gradient, Range blocks)
    {
        SetPoint(point);
        gradient.Clear();
        var logLikelihood = AddBlocks(blocks, atEntry: false, gradient);

        // Delayed entry divides each person's likelihood by their survival to entry.
        if (design.HasEntry)
            logLikelihood += AddBlocks(blocks, atEntry: true, gradient);
        GC.KeepAlive(this);
        return logLikelihood;
    }

    private void SetPoint(ReadOnlySpan<double> point)
    {
        var coefficient = coefficients;
        foreach (var form in layout.Forms)
        {
            foreach (var index in form)
                *coefficient++ = index == Layout.FixedAtZero ? 0 : (float)point[index];
        }

        for (var l = 1; l < classes; l++)
            logOdds[l] = (float)point[layout.FirstScalar + l - 1];
        for (var i = layout.FirstRate; i < layout.Size; i++)
            rates[i - layout.FirstRate] = (float)(point[i] * point[i] * data.TimeScale);
    }

    /// <summary>Adds to the gradient, and gives, what the blocks' outcomes or their entries add to log L.</summary>
    [MethodImpl(Lanes.Hot)]
    private double AddBlocks(Range blocks, bool atEntry, Span<double> gradient)
    {
        new Span<Rows>(coefficientSums, sumCount).Clear();
        double total = 0;
        double people = 0;
        double events = 0;
        var (first, count) = blocks.GetOffsetAndLength(design.Rows.Count);
        for (var block = first; block < first + count; block++)
        {
            var risk = atEntry ? RowRule.AtEntry : design.Rows.Risk[block];
            var (logLikelihood, weight) = AddBlock(block, risk);
            total += logLikelihood;
            people += weight;
            events += risk >= 0 ? weight : 0;
        }

        // What everybody shares is added in double precision, since its rounding errors would not cancel.
        double sumOfOdds = 0;
        for (var l = 0; l < classes; l++)
            sumOfOdds += Math.Exp(logOdds[l]);
        total -= people * Math.Log(sumOfOdds) + events * Math.Log(data.TimeScale);

        var sign = atEntry ? -1 : 1;
        if (!gradient.IsEmpty)
            AddGradient(gradient, sign, people / sumOfOdds);
        return sign * total;
    }

    [MethodImpl(Lanes.Inline)]
    private (double LogLikelihood, double Weight) AddBlock(int block, int risk)
    {
        var knots = design.BasisOf(block).Count;
        var firstRate = layout.FirstRateOf(design.Rows.Stratum[block]) - layout.FirstRate;
        var firstRateOfRisk = firstRate + risk * knots;
        var z = data.Z(block);
        var integrals = data.Integrals(block, risk == RowRule.AtEntry);

        Multiply(coefficients, classes * risks, z, terms, forms);
        Multiply(rates + firstRate, risks, integrals, knots, cumulativeHazards);
        if (risk >= 0)
            Multiply(rates + firstRateOfRisk, 1, data.Values(block), knots, hazard);
        Exp(forms, classes * risks, relativeHazards);
        WriteLogJoints(risk);
        var sums = WriteProbabilities(risk, data.Weights(block));

        DifferentiateRisks(risk);
        Accumulate(forms, classes * risks, z, terms, coefficientSums);
        Accumulate(joints, classes, z, 1, classSums);
        Accumulate(cumulativeHazards, risks, integrals, knots, rateSums + firstRate);
        if (risk >= 0)
            Accumulate(hazard, 1, data.Values(block), knots, rateSums + firstRateOfRisk);
        return sums;
    }

    /// <summary>log odds_l − Σ_r Λ_r·exp(β_lr·z), to which an event adds β_le·z.</summary>
    [MethodImpl(Lanes.Hot)]
    private void WriteLogJoints(int risk)
    {
        nint end = risks * Column;
        for (var l = 0; l < classes; l++)
        {
            var relative = relativeHazards + l * end;
            var eventForm = forms + l * end + risk * Column;
            for (nint i = 0; i < Column; i++)
            {
                Rows expectedEvents = default;
                for (var at = i; at < end; at += Column)
                    expectedEvents = Fma(cumulativeHazards[at], relative[at], expectedEvents);

                // Capped as its exponential is, or a wild coefficient would gain here without paying in expected
                // events.
                var ofEvent = risk >= 0 ? Vector256.MinNative(eventForm[i], Vector256.Create(MaxExponent)) : default;
                joints[l * Column + i] = ofEvent - expectedEvents + Vector256.Create(logOdds[l]);
            }
        }
    }

    /// <summary>Turns the log joints into weight·p_l, and λ into weight/λ. Gives the rows' totals.</summary>
    [MethodImpl(Lanes.Hot)]
    private (double LogLikelihood, double Weight) WriteProbabilities(int risk, Rows* weights)
    {
        // Taking off each row's largest avoids overflow.
        nint end = classes * Column;
        var joint = joints;
        Rows logLikelihood = default;
        for (nint i = 0; i < Column; i++)
        {
            var largest = joint[i];
            for (var at = i + Column; at < end; at += Column)
                largest = Vector256.MaxNative(largest, joint[at]);
            for (var at = i; at < end; at += Column)
                joint[at] -= largest;
            logLikelihood = Fma(weights[i], largest, logLikelihood);
        }

        Exp(joint, classes, joint);
        Rows weight = default;
        for (nint i = 0; i < Column; i++)
        {
            var sum = joint[i];
            for (var at = i + Column; at < end; at += Column)
                sum += joint[at];
            var share = weights[i] / sum;
            for (var at = i; at < end; at += Column)
                joint[at] *= share;

            if (risk >= 0)
            {
                var positiveHazard = Vector256.MaxNative(hazard[i], Vector256.Create(LeastHazard));
                sum *= positiveHazard;
                hazard[i] = weights[i] / positiveHazard;
            }

            logLikelihood = Fma(weights[i], Log(sum), logLikelihood);
            weight += weights[i];
        }

        return (Total(logLikelihood), Total(weight));
    }

    /// <summary>∂ℓ/∂(β_lr·z) = p_l·(events − Λ_r·exp(β_lr·z)), and ∂ℓ/∂Λ_r = −Σ_l p_l·exp(β_lr·z).</summary>
    [MethodImpl(Lanes.Hot)]
    private void DifferentiateRisks(int risk)
    {
        nint end = classes * Column;
        nint toNextClass = risks * Column;
        for (var r = 0; r < risks; r++)
        {
            var events = Vector256.Create(r == risk ? 1f : 0f);
            for (nint i = 0; i < Column; i++)
            {
                var at = r * Column + i;
                var cumulative = cumulativeHazards[at];
                var form = forms + at;
                var relative = relativeHazards + at;
                Rows derivative = default;
                for (var p = joints + i; p < joints + end; p += Column, form += toNextClass, relative += toNextClass)
                {
                    var weightedRelative = *p * *relative;
                    *form = *p * events - weightedRelative * cumulative;
                    derivative -= weightedRelative;
                }

                cumulativeHazards[at] = derivative;
            }
        }
    }

    /// <summary>
    /// A class's log odds get Σ_rows (p_l − w_l). A coefficient that forms share gets the sum of theirs.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    private void AddGradient(Span<double> gradient, int sign, double peoplePerOdds)
    {
        var sum = coefficientSums;
        foreach (var form in layout.Forms)
        {
            foreach (var index in form)
            {
                if (index != Layout.FixedAtZero)
                    gradient[index] += sign * Total(*sum);
                sum++;
            }
        }

        for (var l = 1; l < classes; l++)
            gradient[layout.FirstScalar + l - 1] += sign * (Total(classSums[l]) - peoplePerOdds * Math.Exp(logOdds[l]));
        for (var i = layout.FirstRate; i < layout.Size; i++)
            gradient[i] += sign * data.TimeScale * Total(rateSums[i - layout.FirstRate]);
    }

    /// <summary>Vectors that live as long as the kernel.</summary>
    private Rows* NewVectors(int count)
    {
        buffers.Add(Allocate(count));
        return (Rows*)buffers[^1].Start;
    }
}
