using System.Runtime.CompilerServices;
using Hicr.Engine.Numerics.AutoDiff;
using Hicr.Engine.Numerics.Quadrature;
using Hicr.Engine.Numerics.Simd;

namespace Hicr.Engine.Models.Gaussian;

/// <summary>
/// log Σ_x weight(x)·exp(polynomial(x) − Σ_r exp(centre_r + reach_r·x)) over a grid of Gauss–Hermite nodes, for one thread. Nearly
/// all of the Gaussian model's time goes here, so this step has its slopes written out: they are means over the nodes.
/// </summary>
internal sealed unsafe class HermiteSum<T>
    where T : struct, ILanes<T>
{
    private const int B = Block.Rows,
        W = Lanes.Count;

    // Keeps a product of one factor for each risk finite.
    private const double MaxFactor = 60;

    private readonly HermiteRule rule;
    private readonly int risks,
        order,
        pairs,
        powers;

    // For each node: its place on each axis; and its log weight, each x and each x·x.
    private readonly int[] places;
    private readonly double[] features;
    private readonly AlignedBuffer coefficients,
        factors,
        work,
        sums;

    public HermiteSum(int risks, int order)
    {
        (this.risks, this.order, rule) = (risks, order, HermiteRule.WithOrder(order));
        pairs = risks * (risks + 1) / 2;
        powers = 1 + risks + pairs;
        int[][] grid =
        [
            [],
        ];
        for (var axis = 0; axis < risks; axis++)
            grid = [.. grid.SelectMany(node => Enumerable.Range(0, order).Select(place => (int[])[.. node, place]))];
        places = [.. grid.SelectMany(node => node)];
        features =
        [
            .. grid.SelectMany(node =>
                (double[])
                    [
                        node.Sum(place => Math.Log(rule.Weights[place])),
                        .. node.Select(place => rule.Nodes[place]),
                        .. node.SelectMany(
                            (place, c) => node[..(c + 1)].Select(other => rule.Nodes[place] * rule.Nodes[other])
                        ),
                    ]
            ),
        ];
        coefficients = new(powers * B);
        coefficients.Span[..B].Fill(1);
        factors = new(pairs * order * B);
        work = new((2 + risks) * B);
        sums = new((powers + risks + pairs) * B);
    }

    /// <summary>Adds the step to the terms' formula. The polynomial has no constant, and the two matrices are lower triangles.</summary>
    public Term LogSum(Term[] linear, Term[][] quadratic, Term[] centre, Term[][] reach)
    {
        var result = linear[0].Formula.NewTerm();
        Term[] inputs = [.. linear, .. quadratic.SelectMany(row => row), .. centre, .. reach.SelectMany(row => row)];
        result.Formula.Add(new Step(this, Array.ConvertAll(inputs, term => term.Place), result.Place));
        return result;
    }

    /// <summary>exp(reach·x) splits into a factor for each axis, so the nodes share their exponentials.</summary>
    [MethodImpl(Lanes.Hot)]
    private void Tabulate(double* values, int[] inputs)
    {
        for (var j = 1; j < powers; j++)
            new Span<double>(values + inputs[j - 1], B).CopyTo(coefficients.Span[(j * B)..]);
        double* offset = work.Start,
            factor = factors.Start;
        new Span<double>(offset, B).Clear();
        for (int r = 0, pair = 0; r < risks; r++)
        {
            var centre = values + inputs[powers - 1 + r];
            for (nint i = 0; i < B; i += W)
                (T.Load(offset + i) + Lanes.Exp(T.Load(centre + i))).Store(offset + i);
            for (var c = 0; c <= r; c++, pair++)
            {
                var reach = values + inputs[powers - 1 + risks + pair];
                for (var q = 0; q < order; q++, factor += B)
                {
                    for (nint i = 0; i < B; i += W)
                        (
                            T.Min(T.Broadcast(rule.Nodes[q]) * T.Load(reach + i), T.Broadcast(MaxFactor))
                            + (c == 0 ? T.Load(centre + i) : default)
                        ).Store(factor + i);
                }
            }
        }

        Block.Exp<T>(factors.Start, pairs * order, factors.Start);
    }

    /// <summary>Adds one node to the total, and to the sum that gives each input's slope.</summary>
    [MethodImpl(Lanes.Hot)]
    private void AddNode(int* place, double* feature)
    {
        double* offset = work.Start,
            share = offset + B,
            expected = share + B,
            sum = sums.Start,
            factor = factors.Start;
        Block.Multiply<T>(feature, 1, coefficients.Start, powers, share);
        for (var r = 0; r < risks; r++)
        {
            double* product = factor + place[0] * B,
                own = expected + r * B;
            factor += order * B;
            for (var c = 1; c <= r; c++, factor += order * B, product = own)
                Block.Product<T>(product, factor + place[c] * B, own);
            for (nint i = 0; i < B; i += W)
            {
                var value = T.Load(product + i);
                value.Store(own + i);
                (T.Load(share + i) + (r == 0 ? T.Load(offset + i) - value : default(T) - value)).Store(share + i);
            }
        }

        Block.Exp<T>(share, 1, share);
        for (var j = 0; j < powers; j++, sum += B)
            AddScaled(j == 0 ? 1 : feature[j], share, sum);
        var reachSum = sum + risks * B;
        for (var r = 0; r < risks; r++, sum += B, expected += B)
        {
            Block.Product<T>(expected, share, expected);
            AddScaled(-1, expected, sum);
            for (var c = 0; c <= r; c++, reachSum += B)
                AddScaled(-feature[1 + c], expected, reachSum);
        }
    }

    [MethodImpl(Lanes.Inline)]
    private static void AddScaled(double factor, double* column, double* sum)
    {
        var by = T.Broadcast(factor);
        for (nint i = 0; i < B; i += W)
            T.Fma(by, T.Load(column + i), T.Load(sum + i)).Store(sum + i);
    }

    private sealed class Step(HermiteSum<T> grid, int[] inputs, int result) : FormulaStep
    {
        [MethodImpl(Lanes.Hot)]
        public override void Forward(double* values)
        {
            grid.Tabulate(values, inputs);
            grid.sums.Span.Clear();
            fixed (int* places = grid.places)
            fixed (double* features = grid.features)
            {
                for (var node = 0; node * grid.risks < grid.places.Length; node++)
                    grid.AddNode(places + node * grid.risks, features + node * grid.powers);
            }

            // The offset, which is the expected events at the mode, kept the exponentials in range.
            for (nint i = 0; i < B; i += W)
                (Lanes.Log(T.Load(grid.sums.Start + i)) - T.Load(grid.work.Start + i)).Store(values + result + i);
        }

        [MethodImpl(Lanes.Hot)]
        public override void Backward(double* values, double* slopes)
        {
            var sums = grid.sums.Start;
            for (nint i = 0; i < B; i += W)
            {
                var scale = T.Load(slopes + result + i) / T.Load(sums + i);
                for (var j = 0; j < inputs.Length; j++)
                {
                    var slope = T.Max(
                        T.Min(scale * T.Load(sums + (j + 1) * B + i), T.Broadcast(1e60)),
                        T.Broadcast(-1e60)
                    );
                    (T.Load(slopes + inputs[j] + i) + slope).Store(slopes + inputs[j] + i);
                }
            }
        }
    }
}
