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

    // Keeps a hazard finite where a coefficient has run off to infinity.
    private const double MaxRelativeHazard = 1e100;

    /// <summary>As [risk][time][row] for rising times, with the people on the training cohort's scaling.</summary>
    public static double[][][] Predict(Cohort training, Ties ties, Cohort people, double[] times, Cores cores)
    {
        var fits = cores.Map(training.Risks.Count, risk => CoxFit.Estimate(training, risk, ties));
        var stepEnds = StepEnds(fits, times);
        double[][][] byStratum =
        [
            .. Enumerable.Range(0, training.StratumCount).Select(s => BaseHazardsByStep(fits, s, stepEnds)),
        ];

        var incidence = Array.ConvertAll(fits, _ => Vectors.Zeros(times.Length, people.Rows));
        for (var row = 0; row < people.Rows; row++)
        {
            var z = people.CovariatesOf(row);
            var baseHazards = byStratum[people.StratumOf(row)];
            var relativeHazards = Array.ConvertAll(fits, fit => Math.Min(fit.RelativeHazard(z), MaxRelativeHazard));
            var incidenceSoFar = new double[fits.Length];
            double survival = 1;
            var t = 0;
            for (var step = 0; step < stepEnds.Length; step++)
            {
                survival = TakeStep(survival, baseHazards[step], relativeHazards, incidenceSoFar);
                if (stepEnds[step] < times[t])
                    continue;

                for (var r = 0; r < fits.Length; r++)
                    incidence[r][t][row] = incidenceSoFar[r];
                t++;
            }
        }

        return incidence;
    }

    /// <summary>Every so many of the event times, and all the times asked for.</summary>
    private static double[] StepEnds(CoxFit[] fits, double[] times)
    {
        var curves = fits.SelectMany(fit => fit.BaseHazards);
        var eventTimes = Sorted.Distinct([.. curves.SelectMany(curve => curve.Times).Where(time => time <= times[^1])]);
        var stride = eventTimes.Length / MaxSteps + 1;
        return Sorted.Distinct([.. eventTimes.Where((_, k) => k % stride == 0), .. times]);
    }

    /// <summary>The rise of each base cumulative hazard across each step, as [step][risk].</summary>
    private static double[][] BaseHazardsByStep(CoxFit[] fits, int stratum, double[] stepEnds)
    {
        var rises = Vectors.Zeros(stepEnds.Length, fits.Length);
        for (var r = 0; r < fits.Length; r++)
        {
            double before = 0;
            for (var step = 0; step < stepEnds.Length; step++)
            {
                var after = fits[r].BaseHazards[stratum].At(stepEnds[step]);
                rises[step][r] = after - before;
                before = after;
            }
        }
        return rises;
    }

    /// <summary>
    /// Shares the fall in survival, S·(1 − exp(−Σ_r h_r)), among the risks in proportion to their hazards h_r, which
    /// keeps every incidence within 0 to 1. Returns the survival after the step.
    /// </summary>
    private static double TakeStep(double survival, double[] baseHazards, double[] relativeHazards, double[] incidence)
    {
        var totalHazard = Vectors.Dot(baseHazards, relativeHazards);
        var fall = survival * (1 - Math.Exp(-totalHazard));
        if (totalHazard > 0)
        {
            for (var r = 0; r < incidence.Length; r++)
                incidence[r] += fall * baseHazards[r] * relativeHazards[r] / totalHazard;
        }
        return survival - fall;
    }
}
