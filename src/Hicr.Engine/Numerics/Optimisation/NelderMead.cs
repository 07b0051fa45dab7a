using MathNet.Numerics.Distributions;

namespace Hicr.Engine.Numerics.Optimisation;

/// <summary>
/// The paper's search: runs of a <see cref="Simplex"/>, each begun a random kick of falling size away from the best
/// point so far. Kicks are measured in each coordinate's natural size.
/// </summary>
internal sealed class NelderMead(IObjective objective, Random random, double tolerance)
{
    private const int MaxRuns = 30;
    private const int MaxIterationsPerCoordinate = 1000;

    // Each kick is half of the one before, down to this share of the first.
    private const double LeastKickShare = 0.02;

    // The standard deviation of a run's start around the best point, as a share of the kick.
    private const double JitterShare = 0.25;

    // A run counts as progress if it gains more than so many tolerances.
    private const double ProgressInTolerances = 10;

    /// <summary>Stops when two runs in a row have made no progress.</summary>
    public Minimum Minimise(double[] start, double firstKick)
    {
        var best = Run(start, firstKick);
        var runsWithoutProgress = 0;
        for (var run = 1; run < MaxRuns; run++)
        {
            var kick = firstKick * Math.Max(Math.Pow(0.5, run), LeastKickShare);
            var found = Run(Jittered(best.Point, JitterShare * kick), kick);

            var madeProgress = found.Value < best.Value - ProgressInTolerances * tolerance;
            runsWithoutProgress = madeProgress ? 0 : runsWithoutProgress + 1;
            if (found.Value < best.Value)
                best = found;
            if (runsWithoutProgress == 2)
                return best;
        }
        return best with { Stop = StopReason.EvaluationLimit };
    }

    private Minimum Run(double[] start, double edge)
    {
        var simplex = new Simplex(objective, start, edge);
        for (var iteration = 0; ; iteration++)
        {
            if (simplex.ValueRange < tolerance)
                return new Minimum(simplex.BestPoint, simplex.BestValue, StopReason.Converged);
            if (iteration == MaxIterationsPerCoordinate * start.Length)
                return new Minimum(simplex.BestPoint, simplex.BestValue, StopReason.EvaluationLimit);
            simplex.Step();
        }
    }

    private double[] Jittered(double[] point, double deviation)
    {
        var jittered = new double[point.Length];
        for (var i = 0; i < point.Length; i++)
            jittered[i] = point[i] + Normal.Sample(random, 0, deviation) * objective.Scales[i];
        return jittered;
    }
}
