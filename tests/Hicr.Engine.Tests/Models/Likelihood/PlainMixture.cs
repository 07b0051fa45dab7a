using Hicr.Engine.Frame.BaseHazards;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Models.Mixtures;

namespace Hicr.Engine.Tests.Models.Likelihood;

/// <summary>The likelihood of a mixture as the formula reads, one person at a time.</summary>
internal static class PlainMixture
{
    public static double LogLikelihood(MixtureModel model, double[] point, Cohort cohort)
    {
        var classes = model.Unpack(point);
        var basis = model.Shape.Basis;
        double logLikelihood = 0;
        for (var i = 0; i < cohort.Rows; i++)
        {
            double[] z = [1, .. cohort.Z.Select(column => column[i])];
            var entry = cohort.Entry?[i] ?? 0;

            // The weights need no normalising, since their sum cancels in the ratio.
            double atExit = 0;
            double atEntry = 0;
            foreach (var profile in classes)
            {
                var weight = ExpOfForm(profile.LogWeight, z);
                atExit += weight * Likelihood(profile, basis, z, cohort.Time[i], cohort.Outcome[i]);
                atEntry += weight * Likelihood(profile, basis, z, entry, outcome: 0);
            }
            logLikelihood += Math.Log(atExit / atEntry);
        }
        return logLikelihood;
    }

    /// <summary>Within one class: survival to the time, times the hazard of the event if there is one.</summary>
    private static double Likelihood(ClassProfile profile, Basis basis, double[] z, double time, int outcome)
    {
        double cumulativeHazard = 0;
        for (var r = 0; r < profile.Rates.Length; r++)
            cumulativeHazard += basis.CumulativeHazard(profile.Rates[r], time) * ExpOfForm(profile.Beta[r], z);
        var survival = Math.Exp(-cumulativeHazard);
        if (outcome == 0)
            return survival;

        var risk = outcome - 1;
        return survival * basis.Hazard(profile.Rates[risk], time) * ExpOfForm(profile.Beta[risk], z);
    }

    private static double ExpOfForm(double[] coefficients, double[] z) =>
        Math.Exp(coefficients.Zip(z, (coefficient, value) => coefficient * value).Sum());
}
