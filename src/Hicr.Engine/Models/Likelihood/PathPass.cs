using System.Runtime.CompilerServices;
using Hicr.Engine.Frame.Blocks;
using Hicr.Engine.Frame.Shapes;
using Hicr.Engine.Models.Core;
using Hicr.Engine.Numerics.Simd;

namespace Hicr.Engine.Models.Likelihood;

/// <summary>
/// The base hazards of people with paths. The model's rule knows a person's covariates at entry alone, so each class
/// gets the λ and Λ that make up for what changed since. With Δz for that change in a piece of follow-up,
/// <code>
/// factor = exp(β·Δz + γ·x)     Λ = Σ_pieces factor·Σ_k ξ_k·(the rise in Φ_k)     λ = factor·Σ_k ξ_k·φ_k at the event
/// </code>
/// So a person's pieces are summed within each class before the classes are mixed, and the class is the person's.
/// </summary>
internal sealed unsafe class PathPass<T> : IHazardPass
    where T : struct, ILanes<T>
{
    private readonly RowRule rule;
    private readonly Layout layout;
    private readonly ShapeBasis shapes;
    private readonly BlockStore shapeColumns;
    private readonly int risks;
    private readonly int changing;

    // How many hazards there are as [class][risk], and how many base hazards as [set][risk].
    private readonly int hazards;
    private readonly int baseHazards;

    // For the point in hand: β as [hazard][changing covariate], and γ as [risk][every γ], with 0 for other risks'.
    private readonly AlignedBuffer slopes;
    private readonly AlignedBuffer gammas;
    private double* rates;

    // For each layer of the block in hand, a column for each hazard: its factor, and its part of Λ or its λ.
    private readonly AlignedBuffer factors;
    private readonly AlignedBuffer parts;

    // For the layer in hand: a column for each risk, one for each base hazard, and one for each hazard.
    private readonly AlignedBuffer byRisk;
    private readonly AlignedBuffer byBaseHazard;
    private readonly AlignedBuffer eventDerivatives;

    // A vector of partial sums for each of the slopes, the gammas and the rates.
    private readonly AlignedBuffer slopeSums;
    private readonly AlignedBuffer gammaSums;
    private readonly AlignedBuffer rateSums;

    /// <param name="rule">The model's rule, with λ and Λ for each class.</param>
    /// <param name="design">The people.</param>
    /// <param name="scoredPeriods">If given, paths are cut into these periods although nothing may fade.</param>
    public PathPass(RowRule rule, Design design, Periods? scoredPeriods = null)
    {
        this.rule = rule;
        layout = rule.Layout;
        shapes = layout.Shape.ShapeTerms;
        Pieces = design.Pieces(scoredPeriods ?? (shapes.Steps.Length > 0 ? shapes.Periods : Periods.One));
        shapeColumns = Pieces.ShapeColumns(shapes);
        risks = layout.Shape.Risks;
        changing = Pieces.Changing.Length;
        hazards = layout.Shape.Classes * risks;
        baseHazards = layout.BaseHazardSets * risks;

        slopes = new AlignedBuffer(hazards * changing);
        gammas = new AlignedBuffer(risks * shapes.Size);
        factors = new AlignedBuffer(Pieces.MostLayers * hazards * Block.Rows);
        parts = new AlignedBuffer(Pieces.MostLayers * hazards * Block.Rows);
        byRisk = new AlignedBuffer(risks * Block.Rows);
        byBaseHazard = new AlignedBuffer(baseHazards * Block.Rows);
        eventDerivatives = new AlignedBuffer(hazards * Block.Rows);
        slopeSums = new AlignedBuffer(hazards * changing * Lanes.Count);
        gammaSums = new AlignedBuffer(risks * shapes.Size * Lanes.Count);
        rateSums = new AlignedBuffer((layout.Size - layout.FirstRate) * Lanes.Count);
    }

    public PieceBlocks Pieces { get; }

    /// <summary>
    /// After <see cref="Backward"/>: ∂ℓ/∂ log factor in the block's n-th layer, with a column for each hazard.
    /// </summary>
    public double* Residuals(int n) => parts.Start + n * hazards * Block.Rows;

    public void SetPoint(double* coefficients, double[] gamma, double* rates)
    {
        this.rates = rates;
        for (var hazard = 0; hazard < hazards; hazard++)
        {
            for (var c = 0; c < changing; c++)
                slopes.Start[hazard * changing + c] = coefficients[
                    hazard * layout.Shape.Terms + 1 + Pieces.Changing[c]
                ];
        }

        for (var i = 0; i < gamma.Length; i++)
            gammas.Start[shapes.TermOf(i).Risk * gamma.Length + i] = gamma[i];
    }

    [MethodImpl(Lanes.Hot)]
    public void Forward(int block, int outcome)
    {
        Block.Clear(rule.CumulativeHazards, hazards);
        var (first, count) = Pieces.LayersOf(block, atEntry: outcome == RowRule.AtEntry);
        for (var n = 0; n < count; n++)
        {
            var layer = Pieces[first + n];
            var factor = factors.Start + n * hazards * Block.Rows;
            var part = parts.Start + n * hazards * Block.Rows;
            WriteFactors(first + n, factor);
            Block.Multiply<T>(rates + FirstRate(layer), baseHazards, layer.Basis, layer.Knots, byBaseHazard.Start);
            WriteParts(factor, part, layer.IsEvent);
            for (var l = 0; layer.IsEvent && l < layout.Shape.Classes; l++)
                Block.Copy(part + (l * risks + outcome) * Block.Rows, 1, rule.Hazards + l * Block.Rows);
        }
    }

    [MethodImpl(Lanes.Hot)]
    public void Backward(int block, int outcome)
    {
        var (first, count) = Pieces.LayersOf(block, atEntry: outcome == RowRule.AtEntry);
        for (var n = 0; n < count; n++)
        {
            var layer = Pieces[first + n];
            var derivatives = layer.IsEvent ? EventDerivatives(outcome) : rule.CumulativeHazardDerivatives;
            Differentiate(derivatives, factors.Start + n * hazards * Block.Rows, Residuals(n));

            var ownRateSums = rateSums.Start + FirstRate(layer) * Lanes.Count;
            Block.Accumulate<T>(byBaseHazard.Start, baseHazards, layer.Basis, layer.Knots, ownRateSums);
            Block.Accumulate<T>(Residuals(n), hazards, layer.Changes, changing, slopeSums.Start);
            if (shapes.Size == 0)
                continue;

            SumOverClasses(Residuals(n), byRisk.Start);
            Block.Accumulate<T>(byRisk.Start, risks, shapeColumns[first + n], shapes.Size, gammaSums.Start);
        }
    }

    public void ClearSums()
    {
        slopeSums.Span.Clear();
        gammaSums.Span.Clear();
        rateSums.Span.Clear();
    }

    public void AddGradient(Span<double> gradient)
    {
        for (var hazard = 0; hazard < hazards; hazard++)
        {
            for (var c = 0; c < changing; c++)
            {
                var place = layout.Forms[hazard][1 + Pieces.Changing[c]];
                gradient[place] += Block.Total(slopeSums.Start + (hazard * changing + c) * Lanes.Count);
            }
        }

        for (var i = 0; i < shapes.Size; i++)
        {
            var sum = gammaSums.Start + (shapes.TermOf(i).Risk * shapes.Size + i) * Lanes.Count;
            gradient[layout.FirstGamma + i] += Block.Total(sum);
        }

        Block.AddTotals(rateSums.Start, gradient[layout.FirstRate..]);
    }

    public void WriteEventScores(int block, int risk, double* z, double* gammaScores)
    {
        var (first, count) = Pieces.LayersOf(block, atEntry: false);
        var last = first + count - 1;
        for (var c = 0; c < changing; c++)
            Block.AddScaled<T>(1, Pieces[last].Changes + c * Block.Rows, z + (1 + Pieces.Changing[c]) * Block.Rows);
        if (shapes.Size > 0)
            Block.Copy(shapeColumns[last] + shapes.FirstOf(risk) * Block.Rows, shapes.SizeOf(risk), gammaScores);
    }

    /// <summary>Gives each risk the sum of its columns over the classes.</summary>
    [MethodImpl(Lanes.Hot)]
    public void SumOverClasses(double* byHazard, double* sums)
    {
        Block.Copy(byHazard, risks, sums);
        for (var hazard = risks; hazard < hazards; hazard++)
            Block.AddScaled<T>(1, byHazard + hazard * Block.Rows, sums + hazard % risks * Block.Rows);
    }

    private int FirstRate(PieceBlocks.Layer layer) => layout.FirstRateOf(layer.Stratum) - layout.FirstRate;

    [MethodImpl(Lanes.Hot)]
    private void WriteFactors(int layer, double* output)
    {
        Block.Multiply<T>(slopes.Start, hazards, Pieces[layer].Changes, changing, output);
        if (shapes.Size > 0)
        {
            Block.Multiply<T>(gammas.Start, risks, shapeColumns[layer], shapes.Size, byRisk.Start);
            for (var hazard = 0; hazard < hazards; hazard++)
                Block.AddScaled<T>(1, byRisk.Start + hazard % risks * Block.Rows, output + hazard * Block.Rows);
        }

        var most = T.Broadcast(ShapeBasis.MaxShift);
        var least = T.Broadcast(-ShapeBasis.MaxShift);
        for (nint i = 0; i < hazards * Block.Rows; i += Lanes.Count)
            Lanes.Exp(T.Max(T.Min(T.Load(output + i), most), least)).Store(output + i);
    }

    /// <summary>part = factor·(the base hazard's value in the layer). The parts of time add up to Λ.</summary>
    [MethodImpl(Lanes.Hot)]
    private void WriteParts(double* factor, double* part, bool isEvent)
    {
        var cumulative = rule.CumulativeHazards;
        for (var hazard = 0; hazard < hazards; hazard++)
        {
            nint at = hazard * Block.Rows;
            var baseHazard = byBaseHazard.Start + hazard % baseHazards * Block.Rows;
            for (nint i = 0; i < Block.Rows; i += Lanes.Count)
            {
                var product = T.Load(factor + at + i) * T.Load(baseHazard + i);
                product.Store(part + at + i);
                if (!isEvent)
                    Lanes.Add(cumulative + at + i, product);
            }
        }
    }

    /// <summary>
    /// From ∂ℓ/∂part: the derivative in each base hazard's value, and in place of each part that in its log factor.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    private void Differentiate(double* derivatives, double* factor, double* part)
    {
        Block.Clear(byBaseHazard.Start, baseHazards);
        for (var hazard = 0; hazard < hazards; hazard++)
        {
            nint at = hazard * Block.Rows;
            var baseDerivative = byBaseHazard.Start + hazard % baseHazards * Block.Rows;
            for (nint i = 0; i < Block.Rows; i += Lanes.Count)
            {
                var derivative = T.Load(derivatives + at + i);
                Lanes.AddProduct(baseDerivative + i, derivative, T.Load(factor + at + i));
                (derivative * T.Load(part + at + i)).Store(part + at + i);
            }
        }
    }

    /// <summary>∂ℓ/∂λ for every hazard, which is 0 but for the risk of the event.</summary>
    private double* EventDerivatives(int risk)
    {
        eventDerivatives.Span.Clear();
        for (var l = 0; l < layout.Shape.Classes; l++)
            Block.Copy(
                rule.HazardDerivatives + l * Block.Rows,
                1,
                eventDerivatives.Start + (l * risks + risk) * Block.Rows
            );
        return eventDerivatives.Start;
    }
}
