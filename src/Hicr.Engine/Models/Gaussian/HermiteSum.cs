using System.Diagnostics;
using System.Runtime.CompilerServices;
using Hicr.Engine.Numerics.AutoDiff;
using Hicr.Engine.Numerics.Quadrature;
using Hicr.Engine.Numerics.Simd;

namespace Hicr.Engine.Models.Gaussian;

/// <summary>
/// The sum over a grid of Gauss–Hermite nodes x, with an axis for each risk, for one thread:
/// log Σ_x weight(x)·exp(polynomial(x) − Σ_r E_r(x)), where E_r(x) = exp(centre_r + Σ_{c≤r} loading_rc·x_c).
/// </summary>
/// <remarks>
/// Nearly all of the Gaussian model's time goes here, so this is one step of the tape, with its derivatives written
/// out. Each is a mean over the nodes, weighted by their summands: of the monomial for a coefficient of the
/// polynomial, of −E_r for centre_r, and of −E_r·x_c for loading_rc.
/// </remarks>
internal sealed unsafe class HermiteSum<T>
    where T : struct, ILanes<T>
{
    // These keep a product of one factor for each axis finite, and the derivatives too.
    private const double MaxLogFactor = 60;
    private const double MaxAdjoint = 1e60;

    private readonly HermiteRule rule;
    private readonly int risks;
    private readonly int order;
    private readonly int nodes;

    // The entries in a lower triangle with a row for each risk.
    private readonly int pairs;

    // A node's features are its log weight, each x_c, and each x_c·x_d with d ≤ c.
    private readonly int featuresPerNode;

    // Node by node: its features, and its place in the rule along each axis.
    private readonly double[] features;
    private readonly int[] places;

    // The rest are columns of a block. First, the coefficient of each feature, which is 1 for the log weight.
    private readonly AlignedBuffer coefficients;

    // exp(loading_rc·x_c), as [pair (r, c)][place along axis c]. Those with c = 0 include exp(centre_r).
    private readonly AlignedBuffer factors;

    // Σ_r E_r(0). It is added to every exponent to keep the exponentials in range, and taken off the result.
    private readonly AlignedBuffer offsets;

    // The summand of the node in hand, followed by its E_r for each risk.
    private readonly AlignedBuffer scratch;

    // Sums over the nodes: of the summands, and then of what gives each input's derivative, in the inputs' order.
    private readonly AlignedBuffer sums;

    /// <param name="risks">The number of axes.</param>
    /// <param name="order">The number of nodes along each.</param>
    public HermiteSum(int risks, int order)
    {
        this.risks = risks;
        this.order = order;
        rule = HermiteRule.WithOrder(order);
        pairs = risks * (risks + 1) / 2;
        featuresPerNode = 1 + risks + pairs;

        var grid = ProductGrid.Points([.. Enumerable.Range(0, order)], risks);
        nodes = grid.Count;
        places = [.. grid.SelectMany(node => node)];
        features = [.. grid.SelectMany(Features)];
        Debug.Assert(places.Length == nodes * risks && features.Length == nodes * featuresPerNode);

        coefficients = new AlignedBuffer(featuresPerNode * Block.Rows);
        Block.Fill(coefficients.Start, 1);
        factors = new AlignedBuffer(pairs * order * Block.Rows);
        offsets = new AlignedBuffer(Block.Rows);
        scratch = new AlignedBuffer((1 + risks) * Block.Rows);
        sums = new AlignedBuffer((featuresPerNode + risks + pairs) * Block.Rows);
    }

    /// <summary>Records the sum on its arguments' tape.</summary>
    /// <param name="linear">The polynomial's coefficient of each x_c. It has no constant.</param>
    /// <param name="quadratic">Its coefficient of each x_c·x_d, as a lower triangle.</param>
    /// <param name="centres">log E_r(0) for each risk.</param>
    /// <param name="loadings">A lower triangle, as [risk][axis].</param>
    public Variable LogSum(Variable[] linear, Variable[][] quadratic, Variable[] centres, Variable[][] loadings)
    {
        var quadraticEntries = quadratic.SelectMany(row => row);
        var loadingEntries = loadings.SelectMany(row => row);
        var inputs = Variable.Offsets([.. linear, .. quadraticEntries, .. centres, .. loadingEntries]);
        Debug.Assert(inputs.Length == 2 * (risks + pairs));

        var tape = linear[0].Tape;
        var result = tape.NewVariable();
        tape.Record(new Step(this, inputs, result.Offset));
        return result;
    }

    private List<double> Features(int[] node)
    {
        var logWeight = node.Sum(place => Math.Log(rule.Weights[place]));
        var x = Array.ConvertAll(node, place => rule.Nodes[place]);
        List<double> nodeFeatures = [logWeight, .. x];
        for (var c = 0; c < risks; c++)
        {
            for (var d = 0; d <= c; d++)
                nodeFeatures.Add(x[c] * x[d]);
        }
        return nodeFeatures;
    }

    /// <summary>Takes a block's inputs. E_r has a factor for each axis, so nodes share their exponentials.</summary>
    [MethodImpl(Lanes.Hot)]
    private void Tabulate(double* values, int[] inputs)
    {
        var monomials = featuresPerNode - 1;
        for (var j = 0; j < monomials; j++)
            Block.Copy(values + inputs[j], 1, coefficients.Start + (j + 1) * Block.Rows);

        var offset = offsets.Start;
        Block.Clear(offset, 1);
        var factor = factors.Start;
        var nextLoading = monomials + risks;
        for (var r = 0; r < risks; r++)
        {
            var centre = values + inputs[monomials + r];
            for (nint i = 0; i < Block.Rows; i += Lanes.Count)
                Lanes.Add(offset + i, Lanes.Exp(T.Load(centre + i)));

            for (var c = 0; c <= r; c++, nextLoading++)
            {
                var loading = values + inputs[nextLoading];
                for (var place = 0; place < order; place++, factor += Block.Rows)
                {
                    var x = T.Broadcast(rule.Nodes[place]);
                    for (nint i = 0; i < Block.Rows; i += Lanes.Count)
                    {
                        var logFactor = T.Min(x * T.Load(loading + i), T.Broadcast(MaxLogFactor));
                        if (c == 0)
                            logFactor += T.Load(centre + i);
                        logFactor.Store(factor + i);
                    }
                }
            }
        }
        Block.Exp<T>(factors.Start, pairs * order, factors.Start);
    }

    /// <summary>Leaves a node's summand and its E_r in the scratch columns.</summary>
    [MethodImpl(Lanes.Inline)]
    private void EvaluateNode(int* place, double* feature)
    {
        var offset = offsets.Start;
        var exponent = scratch.Start;
        Block.Multiply<T>(feature, 1, coefficients.Start, featuresPerNode, exponent);

        var factorsOfPair = factors.Start;
        for (var r = 0; r < risks; r++)
        {
            var expected = exponent + (1 + r) * Block.Rows;
            var product = factorsOfPair + place[0] * Block.Rows;
            factorsOfPair += order * Block.Rows;
            for (var c = 1; c <= r; c++)
            {
                Block.Product<T>(product, factorsOfPair + place[c] * Block.Rows, expected);
                product = expected;
                factorsOfPair += order * Block.Rows;
            }

            for (nint i = 0; i < Block.Rows; i += Lanes.Count)
            {
                var events = T.Load(product + i);
                events.Store(expected + i);

                // The offset comes in once, with the first risk.
                var change = r == 0 ? T.Load(offset + i) - events : default(T) - events;
                (T.Load(exponent + i) + change).Store(exponent + i);
            }
        }
        Block.Exp<T>(exponent, 1, exponent);
    }

    /// <summary>Adds one node to all the sums.</summary>
    [MethodImpl(Lanes.Hot)]
    private void AddNode(int* place, double* feature)
    {
        EvaluateNode(place, feature);
        var summand = scratch.Start;

        // The total takes the place of the log weight among the features' sums.
        var featureSums = sums.Start;
        for (var j = 0; j < featuresPerNode; j++)
            Block.AddScaled<T>(j == 0 ? 1 : feature[j], summand, featureSums + j * Block.Rows);

        var centreSums = featureSums + featuresPerNode * Block.Rows;
        var loadingSum = centreSums + risks * Block.Rows;
        var x = feature + 1;
        for (var r = 0; r < risks; r++)
        {
            // E_r is needed no more, so its column takes E_r times the summand.
            var weighted = summand + (1 + r) * Block.Rows;
            Block.Product<T>(weighted, summand, weighted);
            Block.AddScaled<T>(-1, weighted, centreSums + r * Block.Rows);
            for (var c = 0; c <= r; c++, loadingSum += Block.Rows)
                Block.AddScaled<T>(-x[c], weighted, loadingSum);
        }
    }

    /// <summary>The sum as a step of one tape, given the offsets there of its inputs and its result.</summary>
    private sealed class Step(HermiteSum<T> grid, int[] inputs, int result) : TapeStep
    {
        [MethodImpl(Lanes.Hot)]
        public override void Forward(double* values)
        {
            grid.Tabulate(values, inputs);
            grid.sums.Span.Clear();
            fixed (int* places = grid.places)
            fixed (double* features = grid.features)
            {
                for (var node = 0; node < grid.nodes; node++)
                    grid.AddNode(places + node * grid.risks, features + node * grid.featuresPerNode);
            }

            var total = grid.sums.Start;
            var offset = grid.offsets.Start;
            for (nint i = 0; i < Block.Rows; i += Lanes.Count)
                (Lanes.Log(T.Load(total + i)) - T.Load(offset + i)).Store(values + result + i);
        }

        [MethodImpl(Lanes.Hot)]
        public override void Backward(double* values, double* adjoints)
        {
            var total = grid.sums.Start;
            var inputSums = total + Block.Rows;
            for (nint i = 0; i < Block.Rows; i += Lanes.Count)
            {
                var adjointOverTotal = T.Load(adjoints + result + i) / T.Load(total + i);
                for (var j = 0; j < inputs.Length; j++)
                {
                    var adjoint = adjointOverTotal * T.Load(inputSums + j * Block.Rows + i);
                    adjoint = T.Max(T.Min(adjoint, T.Broadcast(MaxAdjoint)), T.Broadcast(-MaxAdjoint));
                    Lanes.Add(adjoints + inputs[j] + i, adjoint);
                }
            }
        }
    }
}
