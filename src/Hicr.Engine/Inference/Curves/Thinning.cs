using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Inference.ErrorBars;
using Hicr.Engine.Models.Core;
using Hicr.Engine.Numerics.LinearAlgebra;

namespace Hicr.Engine.Inference.Curves;

/// <summary>A few people who stand for a group, each with the number of candidates that they stand for.</summary>
internal sealed record Thinning(double[][] People, double[] Weights)
{
    private const int CandidatesEach = 16;

    /// <summary>
    /// Orders the group by predicted risk, cuts it into equal strata, and takes from each the person who best keeps the
    /// running totals of covariates and predictions on those of the whole group. A group within the size is kept whole.
    /// </summary>
    public static Thinning Select(FittedModel fitted, Cohort cohort, Population population, double lastTime, int size)
    {
        int[] rows = population.Rows(cohort);
        if (rows.Length > size * CandidatesEach)
        {
            // A fixed stride could fall in step with the file's order, as in matched pairs.
            RandomStreams.Create(0, "thinning").Shuffle(rows);
            rows = rows[..(size * CandidatesEach)];
        }

        var people = Array.ConvertAll(rows, row => Array.ConvertAll(cohort.Z, column => column[row]));
        if (people.Length <= size)
            return new Thinning(people, Array.ConvertAll(people, _ => 1.0));

        var origin = fitted.Model.Shape.Basis.Origin;
        var hazards = fitted.Model.Hazards(fitted.Point, [origin + (lastTime - origin) / 3], population.LatentClass);
        var traits = Array.ConvertAll(people, z => Traits(hazards, z));
        int[] order = [.. Enumerable.Range(0, people.Length).OrderBy(i => traits[i][0])];
        var (chosen, weights, excess) = (new double[size][], new double[size], new double[traits[0].Length]);
        for (var stratum = 0; stratum < size; stratum++)
        {
            var members = order[(stratum * order.Length / size)..((stratum + 1) * order.Length / size)];
            foreach (var member in members)
                Vectors.AddScaled(traits[member], -1, excess);
            var best = members.MinBy(member =>
                2 * Vectors.Dot(excess, traits[member]) + members.Length * Vectors.Dot(traits[member], traits[member])
            );
            Vectors.AddScaled(traits[best], members.Length, excess);
            (chosen[stratum], weights[stratum]) = (people[best], members.Length);
        }

        return new Thinning(chosen, weights);
    }

    // A survival varies about a quarter as much as a standardised covariate.
    private static double[] Traits(PersonHazards hazards, double[] z)
    {
        hazards.Evaluate(z);
        return [.. Array.ConvertAll(hazards.DecontaminatedSurvival, survival => 4 * survival[0]), .. z];
    }
}
