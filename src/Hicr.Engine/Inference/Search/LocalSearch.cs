using Hicr.Engine.Models.Core;
using Hicr.Engine.Models.Likelihood;
using Hicr.Engine.Numerics.Optimisation;
using Hicr.Engine.Numerics.Ordering;

namespace Hicr.Engine.Inference.Search;

/// <summary>
/// Takes a start to an optimum of Ψ, and sees to the two things that an optimiser cannot: the bound ξ ≥ 0 on the
/// rates, and the choice of reference class, which changes the prior but not the likelihood.
/// </summary>
/// <param name="objective">Ψ.</param>
/// <param name="optimizer">How to descend.</param>
/// <param name="random">The work item's random stream.</param>
/// <param name="bar">The Ψ to beat. A descent that plainly will not is ended early.</param>
internal sealed class LocalSearch(
    PsiObjective objective,
    Optimizer optimizer,
    Random random,
    double bar = double.PositiveInfinity
)
{
    // The size of Nelder–Mead's first simplex, from a random start and from near an optimum.
    private const double WideSimplex = 0.5;
    private const double NarrowSimplex = 0.05;

    // How often a descent is resumed after a relabelling or a released rate, and the gain that makes it worth it.
    private const int MaxResumptions = 4;
    private const double LeastRelabellingGain = 1e-7;

    // Labellings whose penalties differ by less are tied, and the earlier one is kept.
    private const double PenaltyTie = 1e-9;

    // In units of a coordinate's natural scale: a √ξ near its bound, a ∂Ψ/∂ξ that pulls it off, and where it is put.
    private const double NearBound = 0.03;
    private const double ReleasingDerivative = -0.02;
    private const double ReleasedSize = 0.1;

    // A rate is set to 0 if that costs no more than rounding in Ψ: an absolute part, and a share of Ψ.
    private const double AbsoluteRounding = 1e-8;
    private const double RelativeRounding = 1e-14;

    // Loose is enough to rank starts. Tight fixes the digits that are printed.
    private static readonly Tolerance Loose = new(Lbfgs: 1e-4, NelderMead: 1e-3, MayBeginRoughly: true);
    private static readonly Tolerance Tight = new(Lbfgs: 1e-11, NelderMead: 1e-8);

    // The standard deviations of random starting coefficients, which restarts use in turn.
    private static readonly double[] StartSpreads = [0.1, 0.5, 1];

    private Layout Layout => objective.Model.Layout;

    /// <summary>The same search on another objective, with no Ψ to beat.</summary>
    public LocalSearch On(PsiObjective other) => new(other, optimizer, random);

    /// <summary>Random coefficients, on constant hazards at the crude rates.</summary>
    public double[] RandomStart(int restart)
    {
        var spread = StartSpreads[restart % StartSpreads.Length];
        return objective.Model.Start(random, spread, objective.Design.ConstantRates);
    }

    /// <summary>The optimum that a start leads to, close enough to rank it.</summary>
    public Fit Descend(double[] start)
    {
        var minimum = Minimise(start, Loose, WideSimplex);
        return ToFit(Settle(minimum, Loose));
    }

    /// <summary>
    /// The same from a point that is an optimum already, and that single precision must not lead away from.
    /// </summary>
    public Fit PolishLightly(double[] point)
    {
        var exactly = Loose with { MayBeginRoughly = false };
        return ToFit(Settle(Minimise(point, exactly, NarrowSimplex), exactly));
    }

    /// <summary>The lowest optimum over every reference class, to all its digits, with vanishing rates at 0.</summary>
    public Fit Polish(double[] point)
    {
        var minima = Relabellings(point).Select(start => Minimise(start, Loose, NarrowSimplex));

        // Single precision can lead away from an optimum with extreme hazards, so the point itself competes too.
        var unmoved = new Minimum(point, objective.Evaluate(point, []), StopReason.Converged);
        var lowest = minima.Append(unmoved).MinBy(minimum => Ranking.NaNLast(minimum.Value))!;
        var converged = Minimise(lowest.Point, Tight, NarrowSimplex);
        return ToFit(SnapToBounds(Settle(converged, Tight)));
    }

    /// <summary>Resumes the descent for as long as a relabelling or a released rate leads lower.</summary>
    private Minimum Settle(Minimum minimum, Tolerance tolerance)
    {
        for (var resumptions = 0; ; resumptions++)
        {
            var relabelled = BestLabelling(minimum.Point);
            var gain = objective.Penalty(minimum.Point) - objective.Penalty(relabelled);
            minimum = minimum with { Point = relabelled, Value = minimum.Value - gain };

            var released = ReleaseStalledRates(relabelled);
            var isSettled = gain < LeastRelabellingGain && released is null;
            if (isSettled || resumptions == MaxResumptions)
                return minimum;

            var next = Minimise(released ?? relabelled, tolerance, NarrowSimplex);
            if (Ranking.NaNLast(next.Value) >= minimum.Value)
                return minimum;
            minimum = next;
        }
    }

    private Minimum Minimise(double[] start, Tolerance tolerance, double simplexSize)
    {
        if (optimizer == Optimizer.Gradient)
            return Lbfgs.Minimise(objective, start, tolerance.Lbfgs, bar, tolerance.MayBeginRoughly);
        return new NelderMead(objective, random, tolerance.NelderMead).Minimise(start, simplexSize);
    }

    private IEnumerable<double[]> Relabellings(double[] point) =>
        objective.Model.Relabellings(point, objective.Design.Rows.Cohort);

    /// <summary>The labelling of the classes that the prior penalises least.</summary>
    private double[] BestLabelling(double[] point)
    {
        double[]? best = null;
        foreach (var labelling in Relabellings(point))
        {
            if (best is null || objective.Penalty(labelling) < objective.Penalty(best) - PenaltyTie)
                best = labelling;
        }
        return best!;
    }

    /// <summary>
    /// A point holds √ξ, in which Ψ's derivative vanishes at 0. So a rate can stall there although Ψ falls as ξ
    /// rises. Gives the point with such rates lifted, or null if there are none.
    /// </summary>
    private double[]? ReleaseStalledRates(double[] point)
    {
        int[] nearBound = [.. RatesNearBound(point)];
        if (nearBound.Length == 0 || optimizer != Optimizer.Gradient)
            return null;

        // Taking the gradient here makes the objective's derivatives in ξ those of this point.
        objective.Evaluate(point, new double[point.Length]);
        double[]? released = null;
        foreach (var i in nearBound)
        {
            var scale = objective.Scales[i];
            if (objective.RateDerivative(i) * scale * scale < ReleasingDerivative)
            {
                released ??= [.. point];
                released[i] = Math.Max(2 * point[i], ReleasedSize * scale);
            }
        }
        return released;
    }

    /// <summary>An optimiser only ever nears a bound. Sets each small rate to exactly 0 where Ψ allows.</summary>
    private Minimum SnapToBounds(Minimum minimum)
    {
        double[] point = [.. minimum.Point];
        var psi = objective.Evaluate(point, []);
        foreach (var i in RatesNearBound(minimum.Point))
        {
            point[i] = 0;
            var psiAtBound = objective.Evaluate(point, []);
            if (psiAtBound <= psi + AbsoluteRounding + RelativeRounding * Math.Abs(psi))
                psi = psiAtBound;
            else
                point[i] = minimum.Point[i];
        }

        return new Minimum(point, psi, minimum.Stop);
    }

    private IEnumerable<int> RatesNearBound(double[] point)
    {
        for (var i = Layout.FirstRate; i < Layout.Size; i++)
        {
            if (Math.Abs(point[i]) < NearBound * objective.Scales[i])
                yield return i;
        }
    }

    private Fit ToFit(Minimum minimum)
    {
        // Ψ = penalty − log L.
        var logLikelihood = objective.Penalty(minimum.Point) - minimum.Value;
        return new Fit(minimum.Value, logLikelihood, minimum.Point, minimum.Stop);
    }

    /// <summary>
    /// For each optimiser, the gain in Ψ below which it stops; and whether L-BFGS may use single precision.
    /// </summary>
    private readonly record struct Tolerance(double Lbfgs, double NelderMead, bool MayBeginRoughly = false);
}
