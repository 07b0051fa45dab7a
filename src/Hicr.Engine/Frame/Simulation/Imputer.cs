using Hicr.Engine.Numerics.LinearAlgebra;
using MathNet.Numerics.Distributions;

namespace Hicr.Engine.Frame.Simulation;

/// <summary>
/// Imputes a simulated person's first covariate from its true distribution, given all else that is known of them.
/// </summary>
internal static class Imputer
{
    // The distribution is tabulated in so many steps, over this many standard deviations either way.
    private const int Steps = 500;
    private const double Reach = 5;
    private const double StepWidth = 2 * Reach / Steps;

    public static double[] Draw(CohortDesign design, SimulatedPerson person, int count, Random random)
    {
        var chances = new double[Steps];
        for (var step = 0; step < Steps; step++)
        {
            var value = (step + 0.5) * StepWidth - Reach;
            chances[step] = Normal.PDF(0, 1, value) * Likelihood(design, person, [value, .. person.Covariates[1..]]);
        }

        var steps = Categorical.Samples(random, chances).Take(count);
        return [.. steps.Select(step => (step + random.NextDouble()) * StepWidth - Reach)];
    }

    /// <summary>The density of the person's outcome, had they had the covariates z.</summary>
    private static double Likelihood(CohortDesign design, SimulatedPerson person, double[] z)
    {
        var weights = design.ClassWeights(z);
        double likelihood = 0;
        foreach (var (weight, own) in weights.Zip(design.Classes))
        {
            var inClass = weight;
            foreach (var (r, risk) in (own.Risks ?? design.Risks).Index())
            {
                var factor =
                    (design.Strata?[person.Stratum] ?? 1)
                    * Math.Exp((own.Frailty?[r] ?? 0) + Vectors.Dot(own.Beta[r], z));
                var cumulativeHazard = factor * Math.Pow(risk.Rate * person.Time, risk.Shape);
                var hazard = risk.Shape * cumulativeHazard / person.Time;
                inClass *= Math.Exp(-cumulativeHazard) * (person.Outcome == r + 1 ? hazard : 1);
            }

            likelihood += inClass;
        }

        return likelihood / weights.Sum();
    }
}
