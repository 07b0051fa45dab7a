using System.Runtime.CompilerServices;
using Hicr.Engine.Frame.Blocks;
using Hicr.Engine.Frame.Shapes;
using Hicr.Engine.Models.Core;
using Hicr.Engine.Numerics.Simd;

namespace Hicr.Engine.Models.Likelihood;

/// <summary>
/// The base hazards of people whose covariates never change: λ = Σ_k ξ_k·φ_k and Λ = Σ_k ξ_k·Φ_k, which any shape
/// terms then alter. Backward, ∂/∂ξ_k = Σ_rows Φ_k·∂ℓ/∂Λ + φ_k·∂ℓ/∂λ. Padding adds nothing, as its Φ and φ are 0.
/// </summary>
internal sealed unsafe class SteadyPass<T> : IHazardPass
    where T : struct, ILanes<T>
{
    private readonly RowRule rule;
    private readonly Design design;
    private readonly Layout layout;
    private readonly int risks;
    private readonly int sets;

    // For each stratum: where its rates begin among all, and how many each base hazard has.
    private readonly int[] firstRates;
    private readonly int[] knotCounts;

    // A vector of partial sums for each ξ.
    private readonly AlignedBuffer rateSums;
    private double* rates;

    /// <param name="rule">The model's rule.</param>
    /// <param name="design">The people.</param>
    /// <param name="scoredPeriods">
    /// If given, every risk has a shape pass over these periods, whose residuals can then be read.
    /// </param>
    public SteadyPass(RowRule rule, Design design, Periods? scoredPeriods = null)
    {
        this.rule = rule;
        this.design = design;
        layout = rule.Layout;
        risks = layout.Shape.Risks;
        sets = layout.BaseHazardSets;
        var strata = Enumerable.Range(0, layout.Shape.Strata);
        firstRates = [.. strata.Select(stratum => layout.FirstRateOf(stratum) - layout.FirstRate)];
        knotCounts = [.. strata.Select(stratum => design.Basis.InStratum(stratum).Count)];
        rateSums = new AlignedBuffer((layout.Size - layout.FirstRate) * Lanes.Count);
        ShapePasses = CreateShapePasses(scoredPeriods);
    }

    /// <summary>One for each risk that has shape terms.</summary>
    public ShapePass<T>[] ShapePasses { get; }

    public void SetPoint(double* coefficients, double[] gamma, double* rates)
    {
        this.rates = rates;
        foreach (var pass in ShapePasses)
            pass.SetPoint(gamma, new ReadOnlySpan<double>(rates, layout.Size - layout.FirstRate));
    }

    [MethodImpl(Lanes.Hot)]
    public void Forward(int block, int outcome)
    {
        var stratum = design.Rows.Stratum[block];
        var knots = knotCounts[stratum];
        var ownRates = rates + firstRates[stratum];
        var integrals = design.Integrals(block, atEntry: outcome == RowRule.AtEntry);
        Block.Multiply<T>(ownRates, sets * risks, integrals, knots, rule.CumulativeHazards);
        for (var set = 0; outcome >= 0 && set < sets; set++)
        {
            var ratesOfRisk = ownRates + (set * risks + outcome) * knots;
            Block.Multiply<T>(ratesOfRisk, 1, design.Values(block), knots, rule.Hazards + set * Block.Rows);
        }

        foreach (var pass in ShapePasses)
            pass.Forward(block, outcome, stratum);
    }

    [MethodImpl(Lanes.Hot)]
    public void Backward(int block, int outcome)
    {
        var stratum = design.Rows.Stratum[block];
        foreach (var pass in ShapePasses)
            pass.Backward(block, outcome, stratum);

        var knots = knotCounts[stratum];
        var ownSums = rateSums.Start + firstRates[stratum] * Lanes.Count;
        var integrals = design.Integrals(block, atEntry: outcome == RowRule.AtEntry);
        Block.Accumulate<T>(rule.CumulativeHazardDerivatives, sets * risks, integrals, knots, ownSums);
        for (var set = 0; outcome >= 0 && set < sets; set++)
        {
            var sumsOfRisk = ownSums + (set * risks + outcome) * knots * Lanes.Count;
            Block.Accumulate<T>(rule.HazardDerivatives + set * Block.Rows, 1, design.Values(block), knots, sumsOfRisk);
        }
    }

    public void ClearSums()
    {
        rateSums.Span.Clear();
        foreach (var pass in ShapePasses)
            pass.ClearSums();
    }

    [MethodImpl(Lanes.Hot)]
    public void AddGradient(Span<double> gradient)
    {
        Block.AddTotals(rateSums.Start, gradient[layout.FirstRate..]);
        foreach (var pass in ShapePasses)
            pass.AddGradient(gradient);
    }

    public void WriteEventScores(int block, int risk, double* z, double* gammaScores)
    {
        foreach (var pass in ShapePasses)
        {
            if (pass.Risk == risk)
                pass.WriteEventScores(block, gammaScores);
        }
    }

    private ShapePass<T>[] CreateShapePasses(Periods? scoredPeriods)
    {
        var shapes = layout.Shape.ShapeTerms;
        if (scoredPeriods is null && shapes.Size == 0)
            return [];

        var blocks = design.Rows.Shaped.Get(shapes, scoredPeriods ?? shapes.Periods);
        List<ShapePass<T>> passes = [];
        for (var risk = 0; risk < risks; risk++)
        {
            var timeline = scoredPeriods ?? (shapes.Fades(risk) ? shapes.Periods : Periods.One);
            if (scoredPeriods is not null || shapes.SizeOf(risk) > 0)
                passes.Add(new ShapePass<T>(rule, blocks, risk, timeline));
        }

        return [.. passes];
    }
}
