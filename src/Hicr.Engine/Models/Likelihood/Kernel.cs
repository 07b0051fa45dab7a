using System.Runtime.CompilerServices;
using Hicr.Engine.Frame.Blocks;
using Hicr.Engine.Models.Core;
using Hicr.Engine.Numerics.Simd;

namespace Hicr.Engine.Models.Likelihood;

/// <summary>The log-likelihood of one model on one design, for one thread. An evaluation allocates nothing.</summary>
internal abstract class Kernel
{
    public static Kernel Create(Model model, Design design, int bits) =>
        bits switch
        {
            512 => new Kernel<Lanes512>(model, design),
            256 => new Kernel<Lanes256>(model, design),
            _ => new Kernel<Lanes128>(model, design),
        };

    /// <summary>log L. Unless <paramref name="slopes"/> is empty it gets the gradient, in ξ itself where the point has √ξ.</summary>
    public abstract double LogLikelihood(ReadOnlySpan<double> point, Span<double> slopes);

    /// <summary>The posterior class probabilities, as [class][row of the cohort].</summary>
    public abstract double[][] ClassProbabilities(ReadOnlySpan<double> point);

    /// <summary>
    /// For one risk and each class, Σ p·v·vᵀ over the events, where v is the gradient of the log hazard in (β, √ξ) and p the
    /// class probability: the information that the events would hold if the classes were known. Lower triangles, row by row.
    /// </summary>
    public abstract double[][] EventInformation(ReadOnlySpan<double> point, int risk);
}

/// <summary>The one driver loop, for every model and vector width.</summary>
internal sealed unsafe class Kernel<T> : Kernel
    where T : struct, ILanes<T>
{
    private const int B = Block.Rows,
        W = Lanes.Count;

    // Far beyond any estimate, yet small enough that no product overflows.
    private const double MaxCoefficient = 1e6,
        MaxRootRate = 1e30;

    private readonly Design design;
    private readonly Layout layout;
    private readonly RowRule rule;
    private readonly int forms,
        terms,
        risks,
        sets,
        knots;
    private readonly AlignedBuffer coefficients,
        rates,
        scalars,
        formSums,
        rateSums,
        scalarSums,
        entrySums,
        rowSum;
    private AlignedBuffer? informationColumns,
        informationSums;

    public Kernel(Model model, Design design)
    {
        this.design = design;
        layout = model.Layout;
        rule = model.CreateRule<T>();
        (forms, terms, risks, sets, knots) = (
            layout.Forms.Length,
            model.Shape.Terms,
            model.Shape.Risks,
            layout.BaseHazardSets,
            design.Basis.Count
        );
        coefficients = new(forms * terms);
        rates = new(sets * risks * knots);
        scalars = new(layout.Scalars);
        formSums = new(forms * terms * W);
        rateSums = new(sets * risks * knots * W);
        scalarSums = new(layout.Scalars * W);
        entrySums = new(layout.Size);
        rowSum = new(W);
    }

    public override double LogLikelihood(ReadOnlySpan<double> point, Span<double> slopes)
    {
        Load(point);
        var value = Pass(atEntry: false, slopes);
        if (!design.HasEntry)
            return value;

        // Delayed entry divides each person's likelihood by their survival to entry.
        var entrySlopes = entrySums.Span[..slopes.Length];
        value -= Pass(atEntry: true, entrySlopes);
        for (var i = 0; i < slopes.Length; i++)
            slopes[i] -= entrySlopes[i];
        return value;
    }

    public override double[][] ClassProbabilities(ReadOnlySpan<double> point)
    {
        Load(point);
        double[][] probabilities =
        [
            .. Enumerable.Range(0, layout.Shape.Classes).Select(_ => new double[design.Rows.Cohort.Rows]),
        ];
        for (var block = 0; block < design.Rows.Count; block++)
        {
            Forward(block, design.Integrals(block), design.Rows.Risk[block]);
            var rows = design.Rows.RowsOf(block);
            for (var l = 0; l < probabilities.Length; l++)
            {
                for (var i = 0; i < rows.Length; i++)
                    probabilities[l][rows[i]] = rule.ClassProbabilities[l * B + i];
            }
        }

        GC.KeepAlive(this);
        return probabilities;
    }

    [MethodImpl(Lanes.Hot)]
    public override double[][] EventInformation(ReadOnlySpan<double> point, int risk)
    {
        Load(point);
        int classes = layout.Shape.Classes,
            size = terms + knots,
            triangle = size * (size + 1) / 2;
        informationColumns ??= new((size + 1) * B);
        informationSums ??= new(classes * triangle * W);
        informationSums.Span.Clear();
        double* v = informationColumns.Start,
            weighted = v + size * B;
        for (var block = 0; block < design.Rows.Count; block++)
        {
            if (design.Rows.Risk[block] != risk)
                continue;
            Forward(block, design.Integrals(block), risk);
            new Span<double>(design.Rows.Z[block], terms * B).CopyTo(informationColumns.Span);
            var sums = informationSums.Start;
            for (var l = 0; l < classes; l++)
            {
                if (l < sets)
                    RootRateSlopes(
                        point.Slice(layout.RatesOf(l, risk), knots),
                        design.Values(block),
                        rule.Hazard + l * B,
                        v + terms * B
                    );
                for (var a = 0; a < size; a++, sums += a * W)
                {
                    Block.Product<T>(rule.ClassProbabilities + l * B, v + a * B, weighted);
                    Block.Accumulate<T>(weighted, 1, v, a + 1, sums);
                }
            }
        }

        var information = new double[classes][];
        for (var l = 0; l < classes; l++)
        {
            information[l] = new double[triangle];
            for (var i = 0; i < triangle; i++)
                information[l][i] = Block.Total(informationSums.Start + (l * triangle + i) * W);
        }

        GC.KeepAlive(this);
        return information;
    }

    [MethodImpl(Lanes.Hot)]
    private static void RootRateSlopes(ReadOnlySpan<double> roots, double* values, double* hazard, double* output)
    {
        for (var i = 0; i < B; i += W)
        {
            var factor = T.Broadcast(2) / T.Max(T.Load(hazard + i), T.Broadcast(1e-100));
            for (var k = 0; k < roots.Length; k++)
                (T.Broadcast(roots[k]) * T.Load(values + k * B + i) * factor).Store(output + k * B + i);
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void Load(ReadOnlySpan<double> point)
    {
        var next = coefficients.Start;
        foreach (var form in layout.Forms)
        {
            foreach (var index in form)
                *next++ = index < 0 ? 0 : Math.Clamp(point[index], -MaxCoefficient, MaxCoefficient);
        }

        for (var i = 0; i < layout.Scalars; i++)
            scalars.Start[i] = Math.Clamp(point[layout.FirstScalar + i], -MaxCoefficient, MaxCoefficient);
        for (var i = layout.FirstRate; i < layout.Size; i++)
        {
            var root = Math.Min(Math.Abs(point[i]), MaxRootRate);
            rates.Start[i - layout.FirstRate] = root * root;
        }

        rule.Prepare(scalars.Span);
    }

    [MethodImpl(Lanes.Hot)]
    private double Pass(bool atEntry, Span<double> slopes)
    {
        formSums.Span.Clear();
        rateSums.Span.Clear();
        scalarSums.Span.Clear();

        // Compensated summation: with a million rows, plain rounding would swamp the differences that probes take.
        double total = 0,
            lost = 0;
        for (var block = 0; block < design.Rows.Count; block++)
        {
            var risk = atEntry ? RowRule.AtEntry : design.Rows.Risk[block];
            var integrals = atEntry ? design.EntryIntegrals(block) : design.Integrals(block);
            Forward(block, integrals, risk);
            default(T).Store(rowSum.Start);
            Block.Accumulate<T>(rule.LogLikelihood, 1, design.Rows.Z[block], 1, rowSum.Start);
            double term = Block.Total(rowSum.Start) - lost,
                sum = total + term;
            lost = sum - total - term;
            total = sum;
            if (!slopes.IsEmpty)
                Backward(block, integrals, risk);
        }

        if (!slopes.IsEmpty)
            Collect(slopes);
        GC.KeepAlive(this);
        return total;
    }

    [MethodImpl(Lanes.Hot)]
    private void Forward(int block, double* integrals, int risk)
    {
        Block.Multiply<T>(coefficients.Start, forms, design.Rows.Z[block], terms, rule.Forms);
        Block.Multiply<T>(rates.Start, sets * risks, integrals, knots, rule.Cumulative);
        for (var set = 0; risk >= 0 && set < sets; set++)
            Block.Multiply<T>(
                rates.Start + (set * risks + risk) * knots,
                1,
                design.Values(block),
                knots,
                rule.Hazard + set * B
            );
        rule.TakeForms();
        rule.Apply(risk);
    }

    [MethodImpl(Lanes.Hot)]
    private void Backward(int block, double* integrals, int risk)
    {
        rule.Differentiate(risk);
        var z = design.Rows.Z[block];
        Block.Accumulate<T>(rule.FormSlopes, forms, z, terms, formSums.Start);
        Block.Accumulate<T>(rule.ScalarSlopes, layout.Scalars, z, 1, scalarSums.Start);
        Block.Accumulate<T>(rule.CumulativeSlopes, sets * risks, integrals, knots, rateSums.Start);
        for (var set = 0; risk >= 0 && set < sets; set++)
            Block.Accumulate<T>(
                rule.HazardSlopes + set * B,
                1,
                design.Values(block),
                knots,
                rateSums.Start + (set * risks + risk) * knots * W
            );
    }

    [MethodImpl(Lanes.Hot)]
    private void Collect(Span<double> slopes)
    {
        slopes.Clear();
        var sum = formSums.Start;
        foreach (var form in layout.Forms)
        {
            foreach (var index in form)
            {
                if (index >= 0)
                    slopes[index] += Block.Total(sum);
                sum += W;
            }
        }

        for (var i = 0; i < layout.Scalars; i++)
            slopes[layout.FirstScalar + i] = Block.Total(scalarSums.Start + i * W);
        for (var i = layout.FirstRate; i < layout.Size; i++)
            slopes[i] = Block.Total(rateSums.Start + (i - layout.FirstRate) * W);
    }
}
