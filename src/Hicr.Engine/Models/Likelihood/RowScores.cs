using System.Diagnostics;
using Hicr.Engine.Frame.Blocks;
using Hicr.Engine.Frame.Shapes;
using Hicr.Engine.Models.Core;
using Hicr.Engine.Numerics.LinearAlgebra;
using Hicr.Engine.Numerics.Simd;

namespace Hicr.Engine.Models.Likelihood;

/// <summary>
/// Each person's own derivatives of their log-likelihood, a block at a time, for score tests. For one thread.
/// The arrays are overwritten by each <see cref="Load"/>, and are 0 for padding.
/// </summary>
internal sealed unsafe class RowScores
{
    private readonly Design design;
    private readonly Layout layout;
    private readonly RowRule rule;
    private readonly ForwardPass<Lanes256> forward;

    /// <param name="model">The model.</param>
    /// <param name="design">The people.</param>
    /// <param name="periods">Those of the model's fades, if it has any.</param>
    /// <param name="point">The parameters.</param>
    public RowScores(Model model, Design design, Periods periods, double[] point)
    {
        this.design = design;
        layout = model.Layout;
        rule = model.CreateRule<Lanes256>();
        var blocks = new ShapeBlocks(design.Rows, layout.Shape.ShapeTerms, periods);
        var risks = Enumerable.Range(0, layout.Shape.Risks);
        forward = new(rule, design, [.. risks.Select(risk => new ShapePass<Lanes256>(rule, blocks, risk, periods))]);
        forward.SetPoint(point);
        Coefficients = Vectors.Zeros(layout.FirstGamma + layout.Scalars, Block.Rows);
        Residuals = [.. risks.Select(_ => Vectors.Zeros(periods.Count, Block.Rows))];
    }

    /// <summary>The scores of the linear forms' coefficients and then of the scalars, as [parameter][row].</summary>
    public double[][] Coefficients { get; }

    /// <summary>Events less expected events, which is the score of a log hazard, as [risk][period][row].</summary>
    public double[][][] Residuals { get; }

    public void Load(int block)
    {
        foreach (var column in Coefficients.Concat(Residuals.SelectMany(byPeriod => byPeriod)))
            Array.Clear(column);
        Add(block, design.Integrals(block), design.Rows.Risk[block], sign: 1);

        // Delayed entry divides each person's likelihood by their survival to entry.
        if (design.HasEntry)
            Add(block, design.EntryIntegrals(block), RowRule.AtEntry, sign: -1);
        GC.KeepAlive(this);
    }

    private static ReadOnlySpan<double> Column(double* columns, int index) =>
        new(columns + index * Block.Rows, Block.Rows);

    private void Add(int block, double* integrals, int outcome, int sign)
    {
        Debug.Assert(forward.ShapePasses.Length == Residuals.Length);
        forward.Run(block, integrals, outcome);
        rule.Differentiate(outcome);

        // The first column of z masks the padding.
        var z = design.Rows.Z[block];
        foreach (var (f, form) in layout.Forms.Index())
        {
            for (var j = 0; j < form.Length; j++)
            {
                if (form[j] != Layout.FixedAtZero)
                    AddProduct(Column(rule.FormDerivatives, f), Column(z, j), Coefficients[form[j]]);
            }
        }

        for (var i = 0; i < layout.Scalars; i++)
            AddProduct(Column(rule.ScalarDerivatives, i), Column(z, 0), Coefficients[layout.FirstGamma + i]);

        foreach (var pass in forward.ShapePasses)
        {
            pass.Backward(block, outcome);
            foreach (var (m, residuals) in Residuals[pass.Risk].Index())
                AddProduct(Column(pass.Residuals, m), Column(z, 0), residuals);
        }

        void AddProduct(ReadOnlySpan<double> x, ReadOnlySpan<double> y, double[] sums)
        {
            Span<double> products = stackalloc double[Block.Rows];
            Vectors.Multiply(x, y, products);
            Vectors.AddScaled(products, sign, sums);
        }
    }
}
