using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Inference.Classical;
using Hicr.Engine.Numerics.LinearAlgebra;
using Hicr.Engine.Numerics.Ordering;

namespace Hicr.Engine.Inference.Scoring;

/// <summary>Cumulative incidences from a cause-specific Cox regression of every risk.</summary>
internal static class CoxIncidence
{
    // Event times are merged into this many steps, or the cost would grow with the square of the rows.
    private const int MaxSteps = 500;

    /// <summary>As [risk][time][row] for rising times, with the people on the training cohort's scaling.</summary>
    public static double[][][] Predict(Cohort training, Ties ties, Cohort people, double[] times, Cores cores)
    {
        var fits = cores.Map(training.Risks.Count, risk => CoxFit.Estimate(training, risk, ties));
        var events = Sorted.Distinct([.. fits.SelectMany(fit => fit.Times).Where(time => time <= times[^1])]);
        var steps = Sorted.Distinct([.. events.Where((_, k) => k % (events.Length / MaxSteps + 1) == 0), .. times]);
        var rises = steps
            .Select(
                (step, k) =>
                    Array.ConvertAll(fits, fit =>
                        fit.BaseCumulativeHazardAt(step) - (k == 0 ? 0 : fit.BaseCumulativeHazardAt(steps[k - 1]))
                    )
            )
            .ToArray();

        var incidence = Array.ConvertAll(fits, _ => Array.ConvertAll(times, _ => new double[people.Rows]));
        for (var row = 0; row < people.Rows; row++)
        {
            var z = Array.ConvertAll(people.Z, column => column[row]);
            var (relative, sums, survival) = (
                Array.ConvertAll(fits, fit => Math.Min(fit.RelativeHazard(z), 1e100)),
                new double[fits.Length],
                1.0
            );
            for (int k = 0, t = 0; k < steps.Length; k++)
            {
                // A step's fall in survival is shared among the risks by their hazards, which keeps every incidence within 0 to 1.
                var total = Vectors.Dot(rises[k], relative);
                var fall = survival * (1 - Math.Exp(-total));
                for (var r = 0; total > 0 && r < sums.Length; r++)
                    sums[r] += fall * rises[k][r] * relative[r] / total;
                survival -= fall;
                if (steps[k] < times[t])
                    continue;
                for (var r = 0; r < sums.Length; r++)
                    incidence[r][t][row] = sums[r];
                t++;
            }
        }

        return incidence;
    }
}
