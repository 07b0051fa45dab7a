using Hicr.Engine.Numerics.LinearAlgebra;

namespace Hicr.Engine.Numerics.Optimisation;

/// <summary>
/// L-BFGS on the exact gradient, around a preconditioner that is renewed as the point moves. Math.NET's version takes
/// no preconditioner. A "slope" here is the derivative along the search direction. It can descend on the objective's
/// rough form for as long as that shows a gain, and always ends on the exact one.
/// </summary>
internal sealed class Lbfgs
{
    private const int HistoryLength = 30;
    private const int MaxEvaluations = 5000;
    private const int MaxLineSearchTrials = 40;
    private const int PreconditionerLifetime = 16;

    // The longest step in any coordinate, in units of its natural size.
    private const double MaxStep = 2;

    // A step that promises less than this share of the way down to the bar is not worth taking.
    private const double LeastShareOfGap = 0.02;

    // Wolfe's conditions. A step must gain the first share of what the slope promises. It is lengthened while the
    // slope at its end is steeper than the second share of that at its start.
    private const double SufficientDecrease = 1e-4;
    private const double SufficientFlattening = 0.9;

    // The factors by which a line search changes its step.
    private const double Growth = 4;
    private const double MinBacktrack = 0.1;
    private const double MaxBacktrack = 0.5;

    // As shares of the value: its rounding error, and a slope so small that no step may show a gain.
    private const double RelativeRounding = 1e-15;
    private const double NegligibleSlope = 1e-11;

    private readonly IObjective objective;
    private readonly double[] direction;
    private double[] point;
    private double[] gradient;
    private double value;

    // Where the line search tries a step. Once it has taken one, these hold the point that was left.
    private double[] trial;
    private double[] trialGradient;
    private int evaluations;

    // The error of the values in use, which is 0 once they are exact.
    private double roughError;

    private Lbfgs(IObjective objective, double[] start, bool mayBeginRoughly)
    {
        this.objective = objective;
        point = [.. start];
        gradient = new double[start.Length];
        trial = new double[start.Length];
        trialGradient = new double[start.Length];
        direction = new double[start.Length];
        roughError = mayBeginRoughly ? objective.RoughError ?? 0 : 0;
        value = Evaluate(point, gradient);
        if (IsRough && !double.IsFinite(value + Vectors.Dot(gradient, gradient)))
            TurnExact();
    }

    private bool IsRough => roughError > 0;

    /// <summary>Descends until, twice in a row, a further step is expected to gain too little.</summary>
    /// <param name="objective">The function to minimise.</param>
    /// <param name="start">Where to begin.</param>
    /// <param name="tolerance">A gain below this is too little.</param>
    /// <param name="bar">A value to beat. Above it, a gain that closes little of the gap is too little as well.</param>
    /// <param name="mayBeginRoughly">Whether to use the rough form. The end may then be worse than the start.</param>
    public static Minimum Minimise(
        IObjective objective,
        double[] start,
        double tolerance,
        double bar = double.PositiveInfinity,
        bool mayBeginRoughly = false
    )
    {
        var search = new Lbfgs(objective, start, mayBeginRoughly);
        var stop = search.Run(tolerance, bar);
        if (search.IsRough)
            search.TurnExact();
        return new Minimum(search.point, search.value, stop);
    }

    private StopReason Run(double tolerance, double bar)
    {
        var history = new LbfgsHistory(point.Length, HistoryLength);
        var preconditioner = objective.Precondition(point);
        var smallGainsInARow = 0;
        for (var iteration = 1; evaluations < MaxEvaluations; iteration++)
        {
            history.Direction(gradient, preconditioner, direction);
            var slope = Vectors.Dot(gradient, direction);
            if (slope == 0 && !IsRough)
                return StopReason.Converged;

            // A full step to the minimum of a quadratic gains half of what its slope promises.
            var expectedGain = -slope / 2;
            var worthwhileGain = Math.Max(Math.Max(tolerance, roughError), LeastShareOfGap * (value - bar));
            var isDownhill = slope < 0;
            smallGainsInARow = isDownhill && expectedGain < worthwhileGain ? smallGainsInARow + 1 : 0;
            if (smallGainsInARow == 2 && !IsRough)
                return expectedGain < tolerance ? StopReason.Converged : StopReason.Abandoned;

            if (smallGainsInARow < 2 && isDownhill && SearchLine(slope))
            {
                history.Add(from: trial, to: point, fromGradient: trialGradient, toGradient: gradient);
                if (RenewsPreconditioner(iteration))
                    preconditioner = objective.Precondition(point);
            }
            else if (IsRough)
            {
                // Only the exact values may say that the descent is over.
                TurnExact();
                smallGainsInARow = Math.Min(smallGainsInARow, 1);
            }
            else if (history.IsEmpty)
            {
                var isLostInRounding = Math.Abs(slope) < NegligibleSlope * Math.Abs(value);
                return isLostInRounding ? StopReason.Converged : StopReason.NoDescent;
            }
            else
            {
                // The history misled us, so try the preconditioner alone.
                history.Clear();
            }
        }
        return StopReason.EvaluationLimit;
    }

    // The curvature changes fastest in the first steps.
    private static bool RenewsPreconditioner(int iteration) =>
        iteration is 2 or 4 or 8 || iteration % PreconditionerLifetime == 0;

    private double Evaluate(double[] at, double[] gradientThere) =>
        IsRough ? objective.EvaluateRoughly(at, gradientThere) : objective.Evaluate(at, gradientThere);

    private void TurnExact()
    {
        roughError = 0;
        value = Evaluate(point, gradient);
    }

    /// <summary>Moves to a lower point along the direction. False if it finds none.</summary>
    private bool SearchLine(double slope)
    {
        var longestStep = LongestStep();
        var step = Math.Min(1, longestStep);
        var rounding = RelativeRounding * Math.Abs(value);
        var mayGrow = true;
        for (var attempt = 0; attempt < MaxLineSearchTrials; attempt++)
        {
            // A gain within the rough form's error cannot be told from a loss.
            if (-step * slope < roughError)
                return false;

            var trialValue = TryStep(step);
            var isLowEnough = trialValue <= value + SufficientDecrease * step * slope + rounding;
            if (!isLowEnough)
            {
                step *= BacktrackFactor(slope, step, trialValue);
                mayGrow = false;
            }
            else if (mayGrow && step < longestStep && IsStillSteep(slope))
            {
                step = Math.Min(Growth * step, longestStep);
            }
            else
            {
                (point, trial) = (trial, point);
                (gradient, trialGradient) = (trialGradient, gradient);
                value = trialValue;
                return true;
            }
        }
        return false;
    }

    /// <summary>
    /// The multiple of the direction that first moves a coordinate by <see cref="MaxStep"/> times its natural size, or
    /// by its own value if that is more.
    /// </summary>
    private double LongestStep()
    {
        double largestMove = 0;
        for (var i = 0; i < point.Length; i++)
        {
            var unit = Math.Max(objective.Scales[i], Math.Abs(point[i]) / MaxStep);
            largestMove = Math.Max(largestMove, Math.Abs(direction[i]) / unit);
        }
        return MaxStep / largestMove;
    }

    private double TryStep(double step)
    {
        for (var i = 0; i < point.Length; i++)
            trial[i] = point[i] + step * direction[i];
        evaluations++;
        return Evaluate(trial, trialGradient);
    }

    private bool IsStillSteep(double firstSlope) =>
        Vectors.Dot(trialGradient, direction) < SufficientFlattening * firstSlope;

    /// <summary>The share of a failed step that leads to the minimum of the parabola through both its ends.</summary>
    private double BacktrackFactor(double slope, double step, double trialValue)
    {
        var fraction = -slope * step / (2 * (trialValue - value - slope * step));
        return double.IsNaN(fraction) ? MinBacktrack : Math.Clamp(fraction, MinBacktrack, MaxBacktrack);
    }
}
