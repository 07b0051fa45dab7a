using Hicr.Engine.Models.Gaussian;

namespace Hicr.Engine.Inference.Curves;

/// <summary>A group's sums under a Gaussian model at all the points of the delta method, in one pass.</summary>
internal static class GaussianSums
{
    // Work is cut by this and never by the number of threads, so that sums are always taken in the same order.
    private const int ChunkPeople = 32;

    /// <param name="model">The model.</param>
    /// <param name="points">The fitted point, and then the perturbed ones.</param>
    /// <param name="people">The group.</param>
    /// <param name="grid">The times.</param>
    /// <param name="cores">They change no number.</param>
    public static HazardSum[] Compute(
        GaussianFamily model,
        double[][] points,
        Thinning people,
        TimeGrid grid,
        Cores cores
    )
    {
        int[][] chunks = [.. Enumerable.Range(0, people.People.Length).Chunk(ChunkPeople)];
        var totals = NewSums();
        foreach (var ofChunk in cores.Map(chunks.Length, chunk => SumOver(chunks[chunk])))
        {
            foreach (var (total, part) in totals.Zip(ofChunk))
                total.Add(part);
        }
        return totals;

        HazardSum[] NewSums() => Array.ConvertAll(points, _ => new HazardSum(grid, model.Shape.Risks));

        HazardSum[] SumOver(int[] members)
        {
            var sums = NewSums();
            var hazards = Array.ConvertAll(points, point => new GaussianHazards(model, point, grid.Nodes));
            var tangents = new CloudTangents(hazards[0]);
            foreach (var member in members)
            {
                hazards[0].Evaluate(people.People[member]);
                tangents.Differentiate();
                foreach (var near in hazards[1..])
                    near.EvaluateNear(tangents, people.People[member]);
                for (var i = 0; i < sums.Length; i++)
                    sums[i].Add(hazards[i], people.Weights[member]);
            }
            return sums;
        }
    }
}
