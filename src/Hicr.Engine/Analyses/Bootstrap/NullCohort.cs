using Hicr.Engine.Analyses.Planning;
using Hicr.Engine.Analyses.Sweep;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Inference.Scoring;
using Hicr.Engine.Inference.Search;
using Hicr.Engine.Models.Core;
using Hicr.Engine.Models.Mixtures;
using Hicr.Engine.Numerics.Optimisation;
using Hicr.Engine.Numerics.Simd;
using MathNet.Numerics.Distributions;

namespace Hicr.Engine.Analyses.Bootstrap;

/// <summary>The parametric bootstrap: the cohort's own covariates and entries, with outcomes drawn from a fitted mixture.</summary>
internal static class NullCohort
{
    private const int Restarts = 5,
        Bisections = 50;

    /// <summary>The result's one value is twice the gain in log L. It has none if a risk had no events or a fit did not converge.</summary>
    public static ItemResult Run(
        Workspace workspace,
        NullItem item,
        ItemSettings settings,
        CancellationToken cancellation
    )
    {
        var model = (MixtureModel)workspace.ModelOf(item.Cell with { Classes = item.Cell.Classes - 1 });
        var random = RandomStreams.Create(settings.Seed, item.Key);
        var cohort = Draw(model, item.Point, workspace.Cohort, random);
        if (cohort.Events.Contains(0))
            return new ItemResult(item.Key, null, [], 0);
        var (fits, evaluations) = SmallSweep.Run(
            new Workspace(cohort),
            SmallSweep.For(item.Cell, settings with { Seed = random.Next() }, Restarts),
            cancellation
        );
        return new ItemResult(
            item.Key,
            null,
            fits.All(fit => fit.Stop == StopReason.Converged) ? [Statistic(fits[0], fits[1])] : [],
            evaluations
        );
    }

    public static double Statistic(Fit fewer, Fit more) => 2 * (more.LogLikelihood - fewer.LogLikelihood);

    /// <summary>Censoring times come from the cohort's own distribution of them, and nobody is followed past its last time.</summary>
    public static Cohort Draw(MixtureModel model, double[] point, Cohort cohort, Random random)
    {
        var (classes, basis, censoring) = (model.Unpack(point), model.Shape.Basis, new CensoringCurve(cohort));
        var (times, outcomes, weights) = (new double[cohort.Rows], new int[cohort.Rows], new double[classes.Length]);
        for (var row = 0; row < cohort.Rows; row++)
        {
            var (z, entry) = (Array.ConvertAll(cohort.Z, column => column[row]), cohort.Entry?[row] ?? 0);
            double[][][] rates =
            [
                .. classes.Select(
                    (one, l) =>
                        one
                            .Rates.Select(
                                (own, r) => Scaled(own, Layout.Evaluate(point, model.Layout.HazardForm(l, r), z))
                            )
                            .ToArray()
                ),
            ];
            var totals = Array.ConvertAll(rates, own =>
                Enumerable.Range(0, basis.Count).Select(k => own.Sum(risk => risk[k])).ToArray()
            );

            // A person who was seen has survived to their entry.
            var passed = Array.ConvertAll(totals, total => basis.CumulativeHazard(total, entry));
            model.PersonWeights(point, z, weights);
            var latent = Categorical.Sample(
                random,
                [.. weights.Select((weight, l) => Math.Max(weight, 1e-300) * Math.Exp(passed.Min() - passed[l]))]
            );

            var target = passed[latent] + Exponential.Sample(random, 1);
            var (low, high) = (entry, censoring.Draw(cohort.Entry?[row], random));
            if (basis.CumulativeHazard(totals[latent], high) > target)
            {
                for (var step = 0; step < Bisections; step++)
                    (low, high) =
                        (low + high) / 2 is var middle && basis.CumulativeHazard(totals[latent], middle) < target
                            ? (middle, high)
                            : (low, middle);
                outcomes[row] =
                    1
                    + Categorical.Sample(
                        random,
                        Array.ConvertAll(rates[latent], own => basis.Hazard(own, high) + 1e-300)
                    );
            }

            times[row] = high;
        }

        return new Cohort(times, outcomes, cohort.Z, cohort.Risks, cohort.Covariates, cohort.Entry);
    }

    private static double[] Scaled(double[] rates, double logRelative) =>
        Array.ConvertAll(rates, rate => rate * Math.Exp(Math.Min(logRelative, Lanes.MaxExponent)));
}
