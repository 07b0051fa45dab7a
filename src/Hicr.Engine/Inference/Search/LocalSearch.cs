using Hicr.Engine.Models.Core;
using Hicr.Engine.Models.Likelihood;
using Hicr.Engine.Numerics.Optimisation;

namespace Hicr.Engine.Inference.Search;

/// <summary>Takes a start to an optimum of Ψ, seeing to what an optimiser cannot: the bound on ξ and the reference class.</summary>
/// <param name="objective">Ψ.</param>
/// <param name="optimizer">How to descend.</param>
/// <param name="random">The item's stream.</param>
/// <param name="bar">The Ψ to beat. A descent that plainly will not is ended early.</param>
internal sealed class LocalSearch(
    PsiObjective objective,
    Optimizer optimizer,
    Random random,
    double bar = double.PositiveInfinity
)
{
    // Gains in Ψ. The loose one ranks starts; the tight one fixes the digits that are printed.
    private const double Loose = 1e-4,
        Tight = 1e-11;

    private static readonly double[] Spreads = [0.1, 0.5, 1];

    private Layout Layout => objective.Model.Layout;

    /// <summary>The same search on another objective.</summary>
    public LocalSearch On(PsiObjective other) => new(other, optimizer, random);

    /// <summary>Random coefficients, whose spread takes turns with the restart's number, on constant hazards at the crude rates.</summary>
    public double[] RandomStart(int restart) =>
        objective.Model.Start(
            random,
            Spreads[restart % Spreads.Length],
            [
                .. objective.Design.CrudeRates.Select(rate =>
                    Enumerable.Repeat(rate, objective.Design.Basis.Count).ToArray()
                ),
            ]
        );

    /// <summary>The optimum that a start leads to, close enough to rank it.</summary>
    public Fit Descend(double[] start) => ToFit(Settle(start, Loose));

    /// <summary>The lowest optimum over every choice of reference class, converged tightly, with rates at their bound set to 0.</summary>
    public Fit Polish(double[] point)
    {
        var best = objective
            .Model.Relabellings(point, objective.Design.Rows.Cohort)
            .Select(start => Minimise(start, Loose, isNear: true))
            .MinBy(minimum => minimum.Value)!;
        return ToFit(SnapToBounds(Settle(best.Point, Tight)));
    }

    private Minimum Settle(double[] start, double tolerance)
    {
        var minimum = Minimise(start, tolerance, isNear: tolerance == Tight);
        for (var round = 0; ; round++)
        {
            var canonical = Canonical(minimum.Point);
            var gain = objective.Penalty(minimum.Point) - objective.Penalty(canonical);
            minimum = minimum with { Point = canonical, Value = minimum.Value - gain };
            var released = Release(canonical);
            if (round == 4 || (gain < 1e-7 && released is null))
                return minimum;
            var next = Minimise(released ?? canonical, tolerance, isNear: true);
            if (next.Value >= minimum.Value)
                return minimum;
            minimum = next;
        }
    }

    private Minimum Minimise(double[] start, double tolerance, bool isNear) =>
        optimizer == Optimizer.Gradient
            ? Lbfgs.Minimise(objective, start, tolerance, bar)
            : new NelderMead(objective, random, tolerance == Tight ? 1e-8 : 1e-3).Minimise(start, isNear ? 0.05 : 0.5);

    private double[] Canonical(double[] point) =>
        objective
            .Model.Relabellings(point, objective.Design.Rows.Cohort)
            .Aggregate((best, other) => objective.Penalty(other) < objective.Penalty(best) - 1e-9 ? other : best);

    /// <summary>√ξ has no slope at 0, so a rate can stall there although Ψ wants it higher. Lifts such rates, if there are any.</summary>
    private double[]? Release(double[] point)
    {
        int[] small = [.. SmallRates(point)];
        if (small.Length == 0 || optimizer != Optimizer.Gradient)
            return null;
        objective.Evaluate(point, new double[point.Length]);
        double[]? released = null;
        foreach (var i in small.Where(i => objective.RateSlope(i) * objective.Scales[i] * objective.Scales[i] < -0.02))
            (released ??= [.. point])[i] = Math.Max(2 * point[i], 0.1 * objective.Scales[i]);
        return released;
    }

    private Minimum SnapToBounds(Minimum minimum)
    {
        double[] point = [.. minimum.Point];
        var value = objective.Evaluate(point, []);
        foreach (var i in SmallRates(minimum.Point))
        {
            point[i] = 0;
            var atBound = objective.Evaluate(point, []);
            if (atBound <= value + 1e-8 + 1e-14 * Math.Abs(value))
                value = atBound;
            else
                point[i] = minimum.Point[i];
        }

        return minimum with
        {
            Point = point,
            Value = value,
        };
    }

    private IEnumerable<int> SmallRates(double[] point) =>
        Enumerable
            .Range(Layout.FirstRate, Layout.Size - Layout.FirstRate)
            .Where(i => Math.Abs(point[i]) < 0.03 * objective.Scales[i]);

    private Fit ToFit(Minimum minimum) =>
        new(minimum.Value, objective.Penalty(minimum.Point) - minimum.Value, minimum.Point, minimum.Stop);
}
