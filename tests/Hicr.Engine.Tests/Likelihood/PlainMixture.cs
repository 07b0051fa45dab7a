using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Models.Mixtures;

namespace Hicr.Engine.Tests.Likelihood;

/// <summary>The likelihood of a mixture as the formula reads, one person at a time.</summary>
internal static class PlainMixture
{
    public static double LogLikelihood(MixtureModel model, double[] point, Cohort cohort)
    {
        var (classes, basis) = (model.Unpack(point), model.Shape.Basis);
        return Enumerable
            .Range(0, cohort.Rows)
            .Sum(i =>
            {
                double[] z = [1, .. cohort.Z.Select(column => column[i])];
                return Math.Log(Chance(cohort.Time[i], cohort.Outcome[i]) / Chance(cohort.Entry?[i] ?? 0, 0));

                double Relative(double[] beta) => Math.Exp(beta.Zip(z, (slope, value) => slope * value).Sum());

                double Chance(double time, int outcome) =>
                    classes.Sum(one =>
                        Relative(one.LogWeight)
                        * (
                            outcome == 0
                                ? 1
                                : basis.Hazard(one.Rates[outcome - 1], time) * Relative(one.Beta[outcome - 1])
                        )
                        * Math.Exp(
                            -one
                                .Rates.Zip(one.Beta, (rates, beta) =>
                                    basis.CumulativeHazard(rates, time) * Relative(beta)
                                )
                                .Sum()
                        )
                    );
            });
    }
}
