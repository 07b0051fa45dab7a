using Hicr.Engine.Numerics.LinearAlgebra;

namespace Hicr.Engine.Numerics.Optimisation;

/// <summary>L-BFGS on the exact gradient, around a preconditioner that is renewed as the point moves. MathNet's takes none.</summary>
internal sealed class Lbfgs
{
    private const int Memory = 30,
        MaxEvaluations = 5000,
        RenewEvery = 8;

    // The longest step in any coordinate, in units of its natural size.
    private const double MaxStep = 2;

    // A step that promises this share of the way to the bar, or less, is not worth taking.
    private const double Hopeless = 0.02;

    private readonly IObjective objective;
    private readonly double[] direction;
    private double[] point,
        gradient,
        trial,
        trialGradient;
    private double value;
    private int evaluations;

    private Lbfgs(IObjective objective, double[] start)
    {
        this.objective = objective;
        point = [.. start];
        (gradient, trial, trialGradient, direction) = (
            new double[start.Length],
            new double[start.Length],
            new double[start.Length],
            new double[start.Length]
        );
        value = objective.Evaluate(point, gradient);
    }

    /// <summary>
    /// Descends until a further step is expected to gain less than <paramref name="tolerance"/>, twice in a row. While the value is
    /// above <paramref name="bar"/>, it gives up as soon as the expected gain is a small share of what is lacking.
    /// </summary>
    public static Minimum Minimise(
        IObjective objective,
        double[] start,
        double tolerance,
        double bar = double.PositiveInfinity
    )
    {
        var search = new Lbfgs(objective, start);
        var stop = search.Run(tolerance, bar);
        return new Minimum(search.point, search.value, stop);
    }

    private StopReason Run(double tolerance, double bar)
    {
        var memory = new LbfgsHistory(point.Length, Memory);
        var preconditioner = objective.Precondition(point);
        for (int iteration = 1, quietSteps = 0; evaluations < MaxEvaluations; iteration++)
        {
            memory.Direction(gradient, preconditioner, direction);
            var slope = Vectors.Dot(gradient, direction);
            quietSteps = slope <= 0 && -slope / 2 < Math.Max(tolerance, Hopeless * (value - bar)) ? quietSteps + 1 : 0;
            if (quietSteps == 2 || slope == 0)
                return StopReason.Converged;

            if (slope < 0 && SearchLine(slope))
            {
                memory.Add(trial, point, trialGradient, gradient);
                if (iteration is 2 or 4 || iteration % RenewEvery == 0)
                    preconditioner = objective.Precondition(point);
            }
            else if (memory.IsEmpty)
            {
                return Math.Abs(slope) < 1e-11 * Math.Abs(value) ? StopReason.Converged : StopReason.NoDescent;
            }
            else
            {
                memory.Clear();
            }
        }

        return StopReason.EvaluationLimit;
    }

    /// <summary>Moves to a lower point along the direction, leaving the old one in <see cref="trial"/>.</summary>
    private bool SearchLine(double slope)
    {
        double reach = 0;
        for (var i = 0; i < point.Length; i++)
            reach = Math.Max(
                reach,
                Math.Abs(direction[i]) / Math.Max(objective.Scales[i], Math.Abs(point[i]) / MaxStep)
            );
        double longest = MaxStep / reach,
            step = Math.Min(1, longest),
            rounding = 1e-15 * Math.Abs(value);
        var mayGrow = true;
        for (var attempt = 0; attempt < 40; attempt++)
        {
            for (var i = 0; i < point.Length; i++)
                trial[i] = point[i] + step * direction[i];
            var trialValue = objective.Evaluate(trial, trialGradient);
            evaluations++;
            if (!(trialValue <= value + 1e-4 * step * slope + rounding))
            {
                // The minimum of the parabola through both ends, kept inside the interval.
                var fraction = -slope * step / (2 * (trialValue - value - slope * step));
                step *= double.IsNaN(fraction) ? 0.1 : Math.Clamp(fraction, 0.1, 0.5);
                mayGrow = false;
            }
            else if (mayGrow && step < longest && Vectors.Dot(trialGradient, direction) < 0.9 * slope)
            {
                step = Math.Min(4 * step, longest);
            }
            else
            {
                (point, trial, gradient, trialGradient, value) = (trial, point, trialGradient, gradient, trialValue);
                return true;
            }
        }

        return false;
    }
}
