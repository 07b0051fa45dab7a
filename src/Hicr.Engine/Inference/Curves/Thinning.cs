using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Inference.ErrorBars;
using Hicr.Engine.Models.Core;
using Hicr.Engine.Numerics.LinearAlgebra;

namespace Hicr.Engine.Inference.Curves;

/// <summary>A few people who stand for a group: a stratified, balanced sample.</summary>
/// <param name="People">Each one as they are at entry.</param>
/// <param name="Weights">How many people each one was chosen from.</param>
internal sealed record Thinning(Profile[] People, double[] Weights)
{
    private const int CandidatesPerPerson = 16;

    // A survival varies about a quarter as much as a standardised covariate, and should count as much.
    private const double SurvivalScale = 4;

    /// <summary>At most <paramref name="size"/> people. A group within that size is kept whole.</summary>
    public static Thinning Select(FittedModel fitted, Cohort cohort, Population population, double lastTime, int size)
    {
        var members = population.Rows(cohort);
        if (members.Length <= size)
        {
            var everybody = Array.ConvertAll(members, row => Profile.AtEntry(cohort, row));
            return new Thinning(everybody, Array.ConvertAll(members, cohort.WeightOf));
        }

        var wanted = size * CandidatesPerPerson;
        var rows = cohort.Weights is null
            ? RandomSubset(members, wanted)
            : InProportion(members, cohort.Weights, wanted);
        var candidates = Array.ConvertAll(rows, row => Profile.AtEntry(cohort, row));
        var origin = fitted.Model.Shape.Basis.Origin;
        var earlyInFollowUp = origin + (lastTime - origin) / 3;
        var hazards = fitted.Model.Hazards(fitted.Point, [earlyInFollowUp], population.LatentClass);
        var traits = Array.ConvertAll(candidates, person => Traits(hazards, person));
        return ChooseFromParts(candidates, traits, size);
    }

    // Every nth row could fall in step with the file's order, as in matched pairs.
    private static int[] RandomSubset(int[] rows, int size)
    {
        if (rows.Length <= size)
            return rows;

        RandomStreams.Create(0, "thinning").Shuffle(rows);
        return rows[..size];
    }

    /// <summary>A systematic sample of the shuffled rows, in which each comes up as often as its weight says.</summary>
    private static int[] InProportion(int[] rows, double[] weights, int size)
    {
        RandomStreams.Create(0, "thinning").Shuffle(rows);
        var step = rows.Sum(row => weights[row]) / size;
        List<int> sample = [];
        double weightSoFar = 0;
        foreach (var row in rows)
        {
            weightSoFar += weights[row];
            while ((sample.Count + 0.5) * step < weightSoFar)
                sample.Add(row);
        }

        return [.. sample];
    }

    /// <summary>What the sample is balanced on: each risk's decontaminated survival, then the covariates.</summary>
    private static double[] Traits(PersonHazards hazards, Profile person)
    {
        hazards.Evaluate(person);
        var survivals = Array.ConvertAll(hazards.DecontaminatedSurvival, survival => SurvivalScale * survival[0]);
        return [.. survivals, .. person.Z];
    }

    /// <summary>
    /// Cuts the candidates into equal parts by stratum and by survival from the primary risk. From each it takes the
    /// person who best keeps the sample's weighted totals of the traits on those of all the candidates so far.
    /// </summary>
    private static Thinning ChooseFromParts(Profile[] candidates, double[][] traits, int parts)
    {
        var places = Enumerable.Range(0, candidates.Length);
        int[] inOrder = [.. places.OrderBy(candidate => (candidates[candidate].Stratum, traits[candidate][0]))];
        var people = new Profile[parts];
        var weights = new double[parts];
        var imbalance = new double[traits[0].Length];
        for (var part = 0; part < parts; part++)
        {
            var start = part * candidates.Length / parts;
            var end = (part + 1) * candidates.Length / parts;
            var members = inOrder[start..end];
            foreach (var member in members)
                Vectors.AddScaled(traits[member], -1, imbalance);

            var chosen = members.MinBy(member => AddedImbalance(imbalance, traits[member], members.Length));
            Vectors.AddScaled(traits[chosen], members.Length, imbalance);
            people[part] = candidates[chosen];
            weights[part] = members.Length;
        }

        return new Thinning(people, weights);
    }

    /// <summary>(|imbalance + weight·traits|² − |imbalance|²) / weight.</summary>
    /// <remarks>
    /// The two members of a small part can tie, and then rounding picks one. Summed in another order, as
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
