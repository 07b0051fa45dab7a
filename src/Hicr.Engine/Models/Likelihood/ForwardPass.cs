using System.Diagnostics;
using System.Runtime.CompilerServices;
using Hicr.Engine.Frame.Blocks;
using Hicr.Engine.Frame.Shapes;
using Hicr.Engine.Models.Core;
using Hicr.Engine.Numerics.Simd;

namespace Hicr.Engine.Models.Likelihood;

/// <summary>
/// From a point to a block's log-likelihoods. It works out the inputs of the model's rule, and applies that. The
/// inputs are the linear forms β·z, and the base hazards λ with their integrals Λ.
/// </summary>
internal sealed unsafe class ForwardPass<T>
    where T : struct, ILanes<T>
{
    // Far beyond any estimate, yet small enough that no product overflows.
    private const double MaxCoefficient = 1e6;
    private const double MaxRootRate = 1e30;

    private readonly Design design;
    private readonly Layout layout;
    private readonly int terms;

    // The point in full: β as [form][term] with its fixed zeros, γ, the model's scalars, and ξ.
    private readonly AlignedBuffer coefficients;
    private readonly double[] gamma;
    private readonly AlignedBuffer scalars;
    private readonly AlignedBuffer rates;

    /// <param name="model">The model.</param>
    /// <param name="design">The people.</param>
    /// <param name="scoredPeriods">The periods over which residuals are to be read, if any are.</param>
    public ForwardPass(Model model, Design design, Periods? scoredPeriods = null)
    {
        this.design = design;
        layout = model.Layout;
        terms = layout.Shape.Terms;
        Debug.Assert(layout.Forms.All(form => form.Length == terms));

        Rule = design.HasPaths ? model.CreateRuleByClass<T>() : model.CreateRule<T>();
        Hazards = design.HasPaths
            ? new PathPass<T>(Rule, design, scoredPeriods)
            : new SteadyPass<T>(Rule, design, scoredPeriods);
        coefficients = new AlignedBuffer(layout.Forms.Length * terms);
        gamma = new double[layout.Shape.ShapeTerms.Size];
        scalars = new AlignedBuffer(layout.Scalars);
        rates = new AlignedBuffer(layout.Size - layout.FirstRate);
    }

    /// <summary>Holds the results of the last block.</summary>
    public RowRule Rule { get; }

    public IHazardPass Hazards { get; }

    [MethodImpl(Lanes.Hot)]
    public void SetPoint(ReadOnlySpan<double> point)
    {
        Debug.Assert(point.Length == layout.Size);
        var coefficient = coefficients.Start;
        foreach (var form in layout.Forms)
        {
            foreach (var index in form)
            {
                *coefficient = index == Layout.FixedAtZero ? 0 : Limited(point[index]);
                coefficient++;
            }
        }

        for (var i = 0; i < layout.Scalars; i++)
            scalars.Start[i] = Limited(point[layout.FirstScalar + i]);
        Rule.Prepare(scalars.Span);

        var roots = point[layout.FirstRate..];
        for (var i = 0; i < roots.Length; i++)
        {
            var root = Math.Min(Math.Abs(roots[i]), MaxRootRate);
            rates.Start[i] = root * root;
        }

        for (var i = 0; i < gamma.Length; i++)
            gamma[i] = Limited(point[layout.FirstGamma + i]);
        Hazards.SetPoint(coefficients.Start, gamma, rates.Start);
    }

    /// <summary>Leaves the block's results in the rule.</summary>
    /// <param name="block">Which block.</param>
    /// <param name="outcome">The risk of its events, or what stands for survival to exit or to entry.</param>
    [MethodImpl(Lanes.Hot)]
    public void Run(int block, int outcome)
    {
        Block.Multiply<T>(coefficients.Start, layout.Forms.Length, design.Rows.Z[block], terms, Rule.Forms);
        Hazards.Forward(block, outcome);
        Rule.Apply(outcome);
    }

    /// <summary>λ at the times of a block of events, without any shape term.</summary>
    [MethodImpl(Lanes.Inline)]
    public void WriteBaseHazard(int block, int set, int risk, double* output)
    {
        var ratesOfRisk = rates.Start + layout.RatesOf(set, risk, design.Rows.Stratum[block]) - layout.FirstRate;
        Block.Multiply<T>(ratesOfRisk, 1, design.Values(block), design.BasisOf(block).Count, output);
    }

    [MethodImpl(Lanes.Inline)]
    private static double Limited(double coefficient) => Math.Clamp(coefficient, -MaxCoefficient, MaxCoefficient);
}
