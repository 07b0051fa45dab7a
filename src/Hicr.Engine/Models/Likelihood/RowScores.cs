using Hicr.Engine.Frame.Blocks;
using Hicr.Engine.Frame.Shapes;
using Hicr.Engine.Models.Core;
using Hicr.Engine.Numerics.LinearAlgebra;
using Hicr.Engine.Numerics.Simd;

namespace Hicr.Engine.Models.Likelihood;

/// <summary>
/// Each person's own derivatives of their log-likelihood, a block at a time, for score tests. For one thread.
/// The arrays are overwritten by each <see cref="Load"/>, and are 0 for padding. Scores come multiplied by the root of
/// the person's weight, so that their products are weighted.
/// </summary>
internal sealed unsafe class RowScores
{
    private readonly Design design;
    private readonly Layout layout;
    private readonly RowRule rule;
    private readonly ForwardPass<Lanes256> forward;

    // With paths: the block's layers, each with its residuals as [risk][row].
    private readonly List<(PieceBlocks.Layer Layer, double[][] Residuals)> layers = [];
    private readonly AlignedBuffer residualsByRisk;
    private readonly double[] signedRootWeights = new double[Block.Rows];
    private int loadedBlock;

    /// <param name="model">The model.</param>
    /// <param name="design">The people.</param>
    /// <param name="periods">Those of the model's fades, if it has any.</param>
    /// <param name="point">The parameters.</param>
    public RowScores(Model model, Design design, Periods periods, double[] point)
    {
        this.design = design;
        layout = model.Layout;
        forward = new ForwardPass<Lanes256>(model, design, periods);
        forward.SetPoint(point);
        rule = forward.Rule;

        residualsByRisk = new AlignedBuffer(layout.Shape.Risks * Block.Rows);
        Coefficients = Vectors.Zeros(layout.FirstGamma + layout.Scalars, Block.Rows);
        Residuals = [.. Enumerable.Range(0, layout.Shape.Risks).Select(_ => Vectors.Zeros(periods.Count, Block.Rows))];
    }

    /// <summary>The scores of the linear forms' coefficients and then of the scalars, as [parameter][row].</summary>
    public double[][] Coefficients { get; }

    /// <summary>Events less expected events, which is the score of a log hazard, as [risk][period][row].</summary>
    public double[][][] Residuals { get; }

    public double[] RootWeights { get; } = new double[Block.Rows];

    public void Load(int block)
    {
        loadedBlock = block;
        layers.Clear();
        foreach (var column in Coefficients.Concat(Residuals.SelectMany(byPeriod => byPeriod)))
            Array.Clear(column);
        for (var i = 0; i < Block.Rows; i++)
            RootWeights[i] = Math.Sqrt(design.Rows.Weights(block)[i]);

        Add(design.Rows.Risk[block], sign: 1);

        // Delayed entry divides each person's likelihood by their survival to entry.
        if (design.HasEntry)
            Add(RowRule.AtEntry, sign: -1);
        GC.KeepAlive(this);
    }

    /// <summary>
    /// Each person's ∂ℓ/∂γ = Σ x·residual for a term, which the model need not have, as [column][row].
    /// </summary>
    public void WriteTermScores(TermColumns columns, double[][] output)
    {
        var term = columns.Term;
        for (var i = 0; i < term.Size; i++)
            Array.Clear(output[i]);

        var cohort = design.Rows.Cohort;
        if (cohort.Showing(term.Covariates).Rows > cohort.Rows)
        {
            AddOverPieces(columns, output);
            return;
        }

        for (var i = 0; i < term.Size; i++)
        {
            foreach (var (m, residuals) in Residuals[term.Risk].Index())
                Vectors.AddScaled(residuals, columns.InPeriod(i, m), output[i]);
        }

        var people = design.Rows.CohortRows(loadedBlock);
        Span<double> own = stackalloc double[term.Size];
        for (var row = 0; row < people.Length; row++)
        {
            columns.WritePerson(cohort.Z[term.Covariate][people[row]], cohort.Z[term.Partner][people[row]], own);
            for (var i = 0; i < term.Size; i++)
                output[i][row] *= own[i];
        }
    }

    private static ReadOnlySpan<double> Column(double* columns, int index) =>
        new(columns + index * Block.Rows, Block.Rows);

    private static void AddProduct(ReadOnlySpan<double> x, ReadOnlySpan<double> y, double[] sums)
    {
        Span<double> products = stackalloc double[Block.Rows];
        Vectors.Multiply(x, y, products);
        Vectors.AddScaled(products, 1, sums);
    }

    private void Add(int outcome, int sign)
    {
        forward.Run(loadedBlock, outcome);
        rule.Differentiate(outcome);
        for (var i = 0; i < Block.Rows; i++)
            signedRootWeights[i] = sign * RootWeights[i];
        fixed (double* weights = signedRootWeights)
            rule.Weigh<Lanes256>(weights);

        var z = design.Rows.Z[loadedBlock];
        foreach (var (f, form) in layout.Forms.Index())
        {
            for (var j = 0; j < form.Length; j++)
            {
                if (form[j] != Layout.FixedAtZero)
                    AddProduct(Column(rule.FormDerivatives, f), Column(z, j), Coefficients[form[j]]);
            }
        }

        for (var i = 0; i < layout.Scalars; i++)
            Vectors.AddScaled(Column(rule.ScalarDerivatives, i), 1, Coefficients[layout.FirstGamma + i]);

        forward.Hazards.Backward(loadedBlock, outcome);
        if (forward.Hazards is PathPass<Lanes256> paths)
            AddLayers(paths, outcome);
        else
            AddResiduals((SteadyPass<Lanes256>)forward.Hazards);
    }

    private void AddResiduals(SteadyPass<Lanes256> steady)
    {
        foreach (var pass in steady.ShapePasses)
        {
            foreach (var (m, residuals) in Residuals[pass.Risk].Index())
                Vectors.AddScaled(Column(pass.Residuals, m), 1, residuals);
        }
    }

    private void AddLayers(PathPass<Lanes256> paths, int outcome)
    {
        var (first, count) = paths.Pieces.LayersOf(loadedBlock, atEntry: outcome == RowRule.AtEntry);
        for (var n = 0; n < count; n++)
        {
            var layer = paths.Pieces[first + n];
            for (var hazard = 0; hazard < layout.Shape.Classes * layout.Shape.Risks; hazard++)
            {
                foreach (var (c, covariate) in paths.Pieces.Changing.Index())
                {
                    var scores = Coefficients[layout.Forms[hazard][1 + covariate]];
                    AddProduct(Column(paths.Residuals(n), hazard), Column(layer.Changes, c), scores);
                }
            }

            paths.SumOverClasses(paths.Residuals(n), residualsByRisk.Start);
            var byRisk = new double[Residuals.Length][];
            for (var risk = 0; risk < byRisk.Length; risk++)
            {
                byRisk[risk] = [.. Column(residualsByRisk.Start, risk)];
                for (var row = 0; row < Block.Rows; row++)
                    Residuals[risk][layer.Periods[row]][row] += byRisk[risk][row];
            }

            layers.Add((layer, byRisk));
        }
    }

    /// <summary>
    /// The scores of a term whose covariates change, which take each piece of a path with its own values.
    /// </summary>
    private void AddOverPieces(TermColumns columns, double[][] output)
    {
        var term = columns.Term;
        var z = design.Rows.Cohort.Paths!.Z;
        Span<double> own = stackalloc double[term.Size];
        foreach (var (layer, residuals) in layers)
        {
            for (var row = 0; row < Block.Rows; row++)
            {
                var interval = layer.Intervals[row];
                if (interval == PieceBlocks.Nobody)
                    continue;

                columns.WritePerson(z[term.Covariate][interval], z[term.Partner][interval], own);
                for (var i = 0; i < term.Size; i++)
                    output[i][row] += residuals[term.Risk][row] * own[i] * columns.InPeriod(i, layer.Periods[row]);
            }
        }
    }
}
