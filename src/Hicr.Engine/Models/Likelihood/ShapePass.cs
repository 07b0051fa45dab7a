using System.Diagnostics;
using System.Runtime.CompilerServices;
using Hicr.Engine.Frame.Blocks;
using Hicr.Engine.Frame.Shapes;
using Hicr.Engine.Models.Core;
using Hicr.Engine.Numerics.LinearAlgebra;
using Hicr.Engine.Numerics.Simd;

namespace Hicr.Engine.Models.Likelihood;

/// <summary>
/// One risk's shape terms, between the base hazards and the model's rule. All classes share the terms, so they only
/// change the rule's inputs, and the rule knows nothing of them. With the factor e_m = exp(Σ γ·x) in period m,
/// <code>
/// λ becomes e_m·λ in the row's own period, and Λ becomes Σ_m e_m·(the part of Λ that lies in period m)
/// </code>
/// A whole period's part is the same for every row, so it needs no column of the design.
/// </summary>
internal sealed unsafe class ShapePass<T>
    where T : struct, ILanes<T>
{
    private readonly RowRule rule;
    private readonly ShapeBlocks blocks;
    private readonly Layout layout;
    private readonly ShapeBasis shapes;
    private readonly int risk;
    private readonly int first;
    private readonly int size;
    private readonly int periods;
    private readonly int sets;
    private readonly int strata;

    // Φ at the end of each period but the last, as [stratum][period][knot].
    private readonly double[][][] integralsAtCuts;

    // For the point in hand: each column's coefficient as [period][column], and Λ where each period starts as
    // [stratum and set][period].
    private readonly AlignedBuffer coefficients;
    private readonly double[][] starts;

    // For the block in hand, a column for each period: e; 1 if the row has passed it; 1 if the row ends in it; and, as
    // [set][period], e times the row's part of Λ there. Then one column with the e of the row's own period.
    private readonly AlignedBuffer factors;
    private readonly AlignedBuffer hasPassed;
    private readonly AlignedBuffer endsIn;
    private readonly AlignedBuffer parts;
    private readonly AlignedBuffer ownFactor = new(Block.Rows);

    // ∂ℓ/∂ log e for each period; and vectors of partial sums, for the coefficients and for Λ at the cuts.
    private readonly AlignedBuffer residuals;
    private readonly AlignedBuffer coefficientSums;
    private readonly AlignedBuffer cutSums;

    /// <param name="rule">The model's rule, whose inputs are changed.</param>
    /// <param name="blocks">The rows' columns and periods.</param>
    /// <param name="risk">The risk.</param>
    /// <param name="timeline">The periods of <paramref name="blocks"/>, or a single one if nothing fades.</param>
    public ShapePass(RowRule rule, ShapeBlocks blocks, int risk, Periods timeline)
    {
        this.rule = rule;
        this.blocks = blocks;
        this.risk = risk;
        layout = rule.Layout;
        shapes = layout.Shape.ShapeTerms;
        first = shapes.FirstOf(risk);
        size = shapes.SizeOf(risk);
        periods = timeline.Count;
        sets = layout.BaseHazardSets;
        strata = layout.Shape.Strata;
        Debug.Assert(!shapes.Fades(risk) || periods == shapes.Periods.Count);

        integralsAtCuts = new double[strata][][];
        for (var stratum = 0; stratum < strata; stratum++)
        {
            var basis = layout.Shape.Basis.InStratum(stratum);
            integralsAtCuts[stratum] = Vectors.Zeros(periods - 1, basis.Count);
            for (var m = 0; m < periods - 1; m++)
                basis.Integrals(timeline.Cuts[m], integralsAtCuts[stratum][m]);
        }

        coefficients = new AlignedBuffer(periods * size);
        starts = Vectors.Zeros(strata * sets, periods + 1);
        factors = new AlignedBuffer(periods * Block.Rows);
        hasPassed = new AlignedBuffer(periods * Block.Rows);
        endsIn = new AlignedBuffer(periods * Block.Rows);
        parts = new AlignedBuffer(sets * periods * Block.Rows);
        residuals = new AlignedBuffer(periods * Block.Rows);
        coefficientSums = new AlignedBuffer(periods * size * Lanes.Count);
        cutSums = new AlignedBuffer(strata * sets * periods * Lanes.Count);
    }

    public int Risk => risk;

    /// <summary>
    /// After <see cref="Backward"/>: each row's events less its expected events, with a column for each period.
    /// </summary>
    public double* Residuals => residuals.Start;

    /// <param name="gamma">The γ of every risk.</param>
    /// <param name="allRates">ξ in the order of a point.</param>
    public void SetPoint(ReadOnlySpan<double> gamma, ReadOnlySpan<double> allRates)
    {
        for (var m = 0; m < periods; m++)
        {
            for (var i = 0; i < size; i++)
                coefficients.Start[m * size + i] = gamma[first + i] * shapes.InPeriod(first + i, m);
        }

        for (var i = 0; i < starts.Length; i++)
        {
            var (stratum, set) = Math.DivRem(i, sets);
            var ownRates = allRates[(layout.RatesOf(set, risk, stratum) - layout.FirstRate)..];
            for (var m = 1; m < periods; m++)
                starts[i][m] = Vectors.Dot(integralsAtCuts[stratum][m - 1], ownRates);
        }
    }

    /// <summary>Changes the base hazards that the rule is about to be applied to.</summary>
    /// <param name="block">Which block.</param>
    /// <param name="outcome">The risk of its events, or what stands for survival to exit or to entry.</param>
    /// <param name="stratum">Its stratum.</param>
    [MethodImpl(Lanes.Hot)]
    public void Forward(int block, int outcome, int stratum)
    {
        FindFactors(block);
        FindPeriods(blocks.PeriodNumbers(block, atEntry: outcome == RowRule.AtEntry));
        for (var set = 0; set < sets; set++)
        {
            ReplaceCumulativeHazard(set, stratum);
            var hazard = rule.Hazards + set * Block.Rows;
            if (outcome == risk)
                Block.Product<T>(hazard, ownFactor.Start, hazard);
        }
    }

    public void ClearSums()
    {
        coefficientSums.Span.Clear();
        cutSums.Span.Clear();
    }

    /// <summary>
    /// Adds a block's derivatives in γ, and takes the rule's derivatives back to the unchanged base hazards.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public void Backward(int block, int outcome, int stratum)
    {
        residuals.Span.Clear();
        for (var set = 0; set < sets; set++)
        {
            DifferentiateCumulativeHazard(set, stratum);
            if (outcome == risk)
                DifferentiateHazard(set);
        }

        Block.Accumulate<T>(residuals.Start, periods, blocks.Columns(block, first), size, coefficientSums.Start);
    }

    /// <summary>Adds the derivatives in γ, and those in ξ that go by way of Λ at the cuts.</summary>
    public void AddGradient(Span<double> gradient)
    {
        for (var m = 0; m < periods; m++)
        {
            for (var i = 0; i < size; i++)
            {
                var sum = Block.Total(coefficientSums.Start + (m * size + i) * Lanes.Count);
                gradient[layout.FirstGamma + first + i] += shapes.InPeriod(first + i, m) * sum;
            }
        }

        for (var i = 0; i < starts.Length; i++)
        {
            var (stratum, set) = Math.DivRem(i, sets);
            for (var m = 0; m < periods - 1; m++)
            {
                var sum = Block.Total(cutSums.Start + (i * periods + m) * Lanes.Count);
                Vectors.AddScaled(integralsAtCuts[stratum][m], sum, gradient[layout.RatesOf(set, risk, stratum)..]);
            }
        }
    }

    /// <summary>After <see cref="Forward"/>: ∂ log λ/∂γ in each row's own period, a column for each γ.</summary>
    public void WriteEventScores(int block, double* output)
    {
        Block.Clear(output, size);
        for (var i = 0; i < size; i++)
        {
            var score = output + i * Block.Rows;
            for (var m = 0; m < periods; m++)
                Block.AddScaled<T>(shapes.InPeriod(first + i, m), endsIn.Start + m * Block.Rows, score);
            Block.Product<T>(score, blocks.Columns(block, first + i), score);
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void FindFactors(int block)
    {
        var shifts = factors.Start;
        Block.Multiply<T>(coefficients.Start, periods, blocks.Columns(block, first), size, shifts);
        var most = T.Broadcast(ShapeBasis.MaxShift);
        var least = T.Broadcast(-ShapeBasis.MaxShift);
        for (nint i = 0; i < periods * Block.Rows; i += Lanes.Count)
            Lanes.Exp(T.Max(T.Min(T.Load(shifts + i), most), least)).Store(shifts + i);
    }

    [MethodImpl(Lanes.Hot)]
    private void FindPeriods(double* periodNumbers)
    {
        var one = T.Broadcast(1);
        var factor = factors.Start;
        var passedMask = hasPassed.Start;
        var endMask = endsIn.Start;
        for (nint i = 0; i < Block.Rows; i += Lanes.Count)
        {
            var periodsLeft = T.Min(T.Load(periodNumbers + i), T.Broadcast(periods - 1));
            var reached = one;
            T own = default;
            for (var at = i; at < periods * Block.Rows; at += Block.Rows)
            {
                var passed = T.Max(T.Min(periodsLeft, one), default);
                var ends = reached - passed;
                passed.Store(passedMask + at);
                ends.Store(endMask + at);
                own = T.Fma(ends, T.Load(factor + at), own);
                reached = passed;
                periodsLeft -= one;
            }

            own.Store(ownFactor.Start + i);
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void ReplaceCumulativeHazard(int set, int stratum)
    {
        var cumulative = rule.CumulativeHazards + OffsetOf(set);
        var start = starts[stratum * sets + set];
        var factor = factors.Start;
        var passed = hasPassed.Start;
        var ends = endsIn.Start;
        var weightedParts = parts.Start + set * periods * Block.Rows;
        for (nint i = 0; i < Block.Rows; i += Lanes.Count)
        {
            var unchanged = T.Load(cumulative + i);
            T total = default;
            var at = i;
            for (var m = 0; m < periods; m++, at += Block.Rows)
            {
                // Nobody passes the last period, so it does not matter that it has no end.
                var whole = T.Broadcast(start[m + 1] - start[m]);
                var sinceStart = T.Max(unchanged - T.Broadcast(start[m]), default);
                var part = T.Fma(T.Load(passed + at), whole, T.Load(ends + at) * sinceStart);
                var weighted = part * T.Load(factor + at);
                weighted.Store(weightedParts + at);
                total += weighted;
            }

            total.Store(cumulative + i);
        }
    }

    /// <summary>
    /// With C_m for Λ at the end of period m, the new Λ is Σ_passed C_m·(e_m − e_m+1) + e_own·Λ. That gives its
    /// derivatives in C_m and in Λ. Its derivative in log e_m is that period's weighted part.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    private void DifferentiateCumulativeHazard(int set, int stratum)
    {
        var derivative = rule.CumulativeHazardDerivatives + OffsetOf(set);
        for (var m = 0; m < periods; m++)
        {
            var residual = residuals.Start + m * Block.Rows;
            var part = parts.Start + (set * periods + m) * Block.Rows;
            for (nint i = 0; i < Block.Rows; i += Lanes.Count)
                Lanes.AddProduct(residual + i, T.Load(derivative + i), T.Load(part + i));
        }

        for (var m = 0; m < periods - 1; m++)
        {
            var factor = factors.Start + m * Block.Rows;
            var passed = hasPassed.Start + m * Block.Rows;
            T sum = default;
            for (nint i = 0; i < Block.Rows; i += Lanes.Count)
            {
                var step = T.Load(factor + i) - T.Load(factor + Block.Rows + i);
                sum = T.Fma(T.Load(derivative + i), T.Load(passed + i) * step, sum);
            }

            Lanes.Add(cutSums.Start + ((stratum * sets + set) * periods + m) * Lanes.Count, sum);
        }

        Block.Product<T>(derivative, ownFactor.Start, derivative);
    }

    [MethodImpl(Lanes.Hot)]
    private void DifferentiateHazard(int set)
    {
        var derivative = rule.HazardDerivatives + set * Block.Rows;
        var hazard = rule.Hazards + set * Block.Rows;
        var residual = residuals.Start;
        var ends = endsIn.Start;
        for (nint i = 0; i < Block.Rows; i += Lanes.Count)
        {
            var events = T.Load(derivative + i) * T.Load(hazard + i);
            for (var at = i; at < periods * Block.Rows; at += Block.Rows)
                Lanes.AddProduct(residual + at, T.Load(ends + at), events);
        }

        Block.Product<T>(derivative, ownFactor.Start, derivative);
    }

    /// <summary>Where the rule keeps this risk's Λ of a set.</summary>
    [MethodImpl(Lanes.Inline)]
    private int OffsetOf(int set) => (set * layout.Shape.Risks + risk) * Block.Rows;
}
