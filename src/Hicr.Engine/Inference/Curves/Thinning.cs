using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Inference.ErrorBars;
using Hicr.Engine.Models.Core;
using Hicr.Engine.Numerics.LinearAlgebra;

namespace Hicr.Engine.Inference.Curves;

/// <summary>A few people who stand for a group: a stratified, balanced sample.</summary>
/// <param name="People">Each one's standardised covariates.</param>
/// <param name="Weights">How many people each one was chosen from.</param>
internal sealed record Thinning(double[][] People, double[] Weights)
{
    private const int CandidatesPerPerson = 16;

    // A survival varies about a quarter as much as a standardised covariate, and should count as much.
    private const double SurvivalScale = 4;

    /// <summary>At most <paramref name="size"/> people. A group within that size is kept whole.</summary>
    public static Thinning Select(FittedModel fitted, Cohort cohort, Population population, double lastTime, int size)
    {
        var rows = RandomSubset(population.Rows(cohort), size * CandidatesPerPerson);
        var candidates = Array.ConvertAll(rows, cohort.CovariatesOf);
        if (candidates.Length <= size)
            return new Thinning(candidates, Vectors.Filled(candidates.Length, 1));

        var origin = fitted.Model.Shape.Basis.Origin;
        var earlyInFollowUp = origin + (lastTime - origin) / 3;
        var hazards = fitted.Model.Hazards(fitted.Point, [earlyInFollowUp], population.LatentClass);
        var traits = Array.ConvertAll(candidates, z => Traits(hazards, z));
        return ChooseFromStrata(candidates, traits, size);
    }

    // Every nth row could fall in step with the file's order, as in matched pairs.
    private static int[] RandomSubset(int[] rows, int size)
    {
        if (rows.Length <= size)
            return rows;

        RandomStreams.Create(0, "thinning").Shuffle(rows);
        return rows[..size];
    }

    /// <summary>What the sample is balanced on: each risk's decontaminated survival, then the covariates.</summary>
    private static double[] Traits(PersonHazards hazards, double[] z)
    {
        hazards.Evaluate(z);
        var survivals = Array.ConvertAll(hazards.DecontaminatedSurvival, survival => SurvivalScale * survival[0]);
        return [.. survivals, .. z];
    }

    /// <summary>
    /// Cuts the candidates into equal strata by survival from the primary risk. From each it takes the person who
    /// best keeps the sample's weighted totals of the traits on those of all the candidates so far.
    /// </summary>
    private static Thinning ChooseFromStrata(double[][] candidates, double[][] traits, int strata)
    {
        int[] bySurvival = [.. Enumerable.Range(0, candidates.Length).OrderBy(candidate => traits[candidate][0])];
        var people = new double[strata][];
        var weights = new double[strata];
        var imbalance = new double[traits[0].Length];
        for (var stratum = 0; stratum < strata; stratum++)
        {
            var start = stratum * candidates.Length / strata;
            var end = (stratum + 1) * candidates.Length / strata;
            var members = bySurvival[start..end];
            foreach (var member in members)
                Vectors.AddScaled(traits[member], -1, imbalance);

            var chosen = members.MinBy(member => AddedImbalance(imbalance, traits[member], members.Length));
            Vectors.AddScaled(traits[chosen], members.Length, imbalance);
            people[stratum] = candidates[chosen];
            weights[stratum] = members.Length;
        }

        return new Thinning(people, weights);
    }

    /// <summary>(|imbalance + weight·traits|² − |imbalance|²) / weight.</summary>
    /// <remarks>
    /// The two members of a small stratum can tie, and then rounding picks one. Summed in another order, as
    /// <see cref="Vectors.Dot"/> would, the same fit would get other members, and so visibly other bands.
    /// </remarks>
    private static double AddedImbalance(double[] imbalance, double[] traits, int weight)
    {
        double crossTerm = 0;
        double squareTerm = 0;
        for (var k = 0; k < traits.Length; k++)
        {
            crossTerm += imbalance[k] * traits[k];
            squareTerm += traits[k] * traits[k];
        }
        return 2 * crossTerm + weight * squareTerm;
    }
}
