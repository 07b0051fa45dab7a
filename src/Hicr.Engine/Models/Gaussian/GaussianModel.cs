using Hicr.Engine.Models.Continuous;
using Hicr.Engine.Models.Core;
using Hicr.Engine.Numerics.AutoDiff;
using Hicr.Engine.Numerics.Simd;

namespace Hicr.Engine.Models.Gaussian;

/// <summary>The Gaussian likelihood by Gauss–Hermite quadrature, centred on each person's mode and scaled to its curvature.</summary>
internal class GaussianModel(ModelShape shape, int randomTerms, int refinement = 0) : GaussianFamily(shape, randomTerms)
{
    /// <summary>Nodes along each axis, by the number of risks and then by refinement. Their product is the cost of a row.</summary>
    private static readonly int[][] Orders =
    [
        [12, 24, 48, 96, 160],
        [7, 11, 17, 26, 40, 60],
        [5, 7, 10, 14, 20, 28],
        [4, 6, 8, 11, 14],
    ];

    private readonly int[] orders =
        shape.Risks <= Orders.Length
            ? Orders[shape.Risks - 1]
            : throw new InputException(
                $"Quadrature over {shape.Risks} risks would take too long; the limit is {Orders.Length}. Use --model gaussian-bound, or merge some risks."
            );

    public override Model? Refined() =>
        refinement + 1 < orders.Length ? new GaussianModel(Shape, RandomTerms, refinement + 1) : null;

    public override RowRule CreateRule<T>()
    {
        var nodes = new HermiteSum<T>(Shape.Risks, orders[refinement]);
        return new FormulaRule<T>(Layout, row => LogLikelihood(row, nodes));
    }

    /// <summary>
    /// A person's log hazards are shifted by L·y, with L·Lᵀ = K and y standard Gaussian. The nodes are y = mode + T·x, where
    /// T·Tᵀ is the inverse of the curvature at the mode.
    /// </summary>
    private Term LogLikelihood<T>(RowTerms row, HermiteSum<T> nodes)
        where T : struct, ILanes<T>
    {
        // K is often singular, and the small additions keep its factor differentiable there.
        var factor = Triangles
            .Build(Shape.Risks, (r, s) => r == s ? (1 + 1e-12) * Covariance(row, r, r) + 1e-12 : Covariance(row, r, s))
            .Cholesky(1e-13);
        factor = Triangles.Build(Shape.Risks, (r, s) => factor[r][s].Clamp(-50, 50));
        Term[] logExpected =
        [
            .. row.Cumulative.Zip(row.LogRelative, (cumulative, logRelative) =>
                (cumulative + 1e-130).Log() + logRelative
            ),
        ];

        var mode = logExpected[0].Formula.Solve(Shape.Risks, guess => NewtonStep(row.Risk, factor, logExpected, guess));
        var shift = factor.Times(mode);
        Term[] atMode = [.. logExpected.Zip(shift, (log, by) => log + by)];
        var scale = Scale(factor, Events(atMode));
        var reach = Triangles.Build(Shape.Risks, (r, c) => Term.Dot(factor[r][c..], scale.Column(c, c)));

        // The Gaussian's exponent and the event's shift, less those of the nodes' own weights, as a polynomial in x.
        Term[] linear =
        [
            .. scale.TransposeTimes(mode).Select((pull, c) => c <= row.Risk ? reach[row.Risk][c] - pull : 0 - pull),
        ];
        var quadratic = Triangles.Build(Shape.Risks, (c, d) =>
            c == d
                ? 0.5 * (1 - Term.Dot(scale.Column(c, c), scale.Column(c, c)))
                : 0 - Term.Dot(scale.Column(c, c), scale.Column(d, c))
        );
        var result =
            nodes.LogSum(linear, quadratic, atMode, reach)
            - 0.5 * Term.Dot(mode, mode)
            + scale.Select(own => own[^1]).Aggregate((product, next) => product * next).Log();
        return row.Risk < 0 ? result : result + shift[row.Risk];
    }

    private static Term[] NewtonStep(int risk, Term[][] factor, Term[] logExpected, Term[] guess)
    {
        var events = Events([.. logExpected.Zip(factor.Times(guess), (log, by) => log + by)]);
        var scale = Scale(factor, events);
        var pull = factor.TransposeTimes([.. events.Select((expected, r) => (r == risk ? 1 : 0) - expected)]);
        var step = scale.Times(scale.TransposeTimes([.. pull.Zip(guess, (toward, at) => toward - at)]));

        // A full step up an exponential can overshoot by far, so no log hazard rises by much more than 2 at a time.
        var share =
            2 / (Term.Sum(factor.Times(step).Select(rise => rise.Clamp(1.5, 1e100))) + (2 - 1.5 * guess.Length));
        return [.. guess.Zip(step, (at, by) => (at + share * by).Clamp(-1e3, 1e3))];
    }

    // The cap only moves the nodes, and only for parameters far from any estimate.
    private static Term[] Events(Term[] logExpected) =>
        Array.ConvertAll(logExpected, log => log.Clamp(Lanes.MinExponent, 18).Exp());

    /// <summary>The lower triangular T for which T·Tᵀ is the inverse of I + Lᵀ·diag(events)·L.</summary>
    private static Term[][] Scale(Term[][] factor, Term[] events)
    {
        var weighted = Triangles.Build(events.Length, (r, c) => events[r] * factor[r][c]);
        var curvature = Triangles.Build(events.Length, (c, d) =>
            c == d
                ? Term.Dot(weighted.Column(c, c), factor.Column(c, c)) + 1
                : Term.Dot(weighted.Column(c, c), factor.Column(d, c))
        );
        return curvature.Mirrored().Cholesky(0.5).Mirrored().Inverse();
    }
}
