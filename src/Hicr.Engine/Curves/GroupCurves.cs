using Hicr.Engine.Classical;
using Hicr.Engine.Cohorts;
using Hicr.Engine.Models;
using Hicr.Engine.Results;

namespace Hicr.Engine.Curves;

/// <summary>Some rows of a cohort, at least one. With a class, counted from 0, they count by their prior chance of being in it.</summary>
internal sealed record Population(Func<int, bool> Includes, int? LatentClass = null)
{
    public static Population Everybody { get; } = new(_ => true);

    public static IEnumerable<Population> Of(Grouping grouping) => grouping.Labels.Select((_, group) => new Population(row => grouping.Group[row] == group));

    public int[] Rows(Cohort cohort) => [.. Enumerable.Range(0, cohort.Rows).Where(Includes)];
}

/// <summary>The curves of groups of people. Each is computed from every member; only the widths of the bands come from a thinning.</summary>
internal sealed class GroupCurves
{
    /// <summary>How many people a band's slopes are taken from.</summary>
    public const int BandPeople = 256;

    private const int Chunks = 64, NudgesEach = 8;
    private readonly Model model;
    private readonly TimeGrid grid;

    private GroupCurves(Model model, TimeGrid grid) => (this.model, this.grid) = (model, grid);

    /// <summary>The curves of each population, with bands if the fit has a covariance. The cohort must be on the model's scaling.</summary>
    public static CurveSet[] Of(
        FittedModel fitted, Cohort cohort, IReadOnlyList<Population> populations, double[] times, Cores cores, int bandPeople = BandPeople)
    {
        var thinned = cores.Map(populations.Count, g => Thinning.Of(fitted, cohort, populations[g], times.Max(), bandPeople));
        var depth = cores.Map(populations.Count, g => Depth(fitted, thinned[g], populations[g].LatentClass)).Max();
        var groups = new GroupCurves(fitted.Model, new TimeGrid(fitted.Model.Shape.Basis, times, depth));
        var curves = groups.OfEveryMember(fitted.Point, cohort, populations, cores);
        if (fitted.Covariance is null)
            return curves;

        var batches = Nudges.Of(fitted).Chunk(NudgesEach).ToArray();
        var centres = cores.Map(populations.Count, g => groups.OfThinning(fitted.Point, thinned[g], populations[g].LatentClass));
        var parts = cores.Map(populations.Count * batches.Length, task =>
        {
            var (g, batch) = Math.DivRem(task, batches.Length);
            var variances = new double[centres[g].Length];
            foreach (var point in batches[batch])
                Nudges.AddVariance(centres[g], groups.OfThinning(point, thinned[g], populations[g].LatentClass), variances);
            return variances;
        });
        for (var task = 0; task < parts.Length; task++)
            Columns.AddScaled(parts[task], 1, curves[task / batches.Length].Variances ??= new double[parts[task].Length]);
        return curves;
    }

    private static int Depth(FittedModel fitted, Thinning thinning, int? latentClass)
    {
        var hazards = fitted.Model.Hazards(fitted.Point, TimeGrid.Soundings(fitted.Model.Shape.Basis), latentClass);
        var survival = new double[hazards.Survival.Length];
        foreach (var z in thinning.People)
        {
            hazards.Evaluate(z);
            Columns.AddScaled(hazards.Survival, 1.0 / thinning.People.Length, survival);
        }

        return TimeGrid.Depth(survival);
    }

    /// <summary>A person is evaluated once for all the populations that share a class. The chunks depend on the cohort alone.</summary>
    private CurveSet[] OfEveryMember(double[] point, Cohort cohort, IReadOnlyList<Population> populations, Cores cores)
    {
        var curves = new CurveSet[populations.Count];
        var chunkRows = Math.Max(256, (cohort.Rows + Chunks - 1) / Chunks);
        foreach (var sharing in Enumerable.Range(0, populations.Count).GroupBy(g => populations[g].LatentClass))
        {
            int[] members = [.. sharing];
            var chunks = cores.Map((cohort.Rows + chunkRows - 1) / chunkRows, chunk =>
            {
                var hazards = model.Hazards(point, grid.Nodes, sharing.Key);
                var (sums, z) = (Array.ConvertAll(members, _ => new HazardSum(grid, model.Shape.Risks)), new double[cohort.Z.Length]);
                for (var row = chunk * chunkRows; row < Math.Min(cohort.Rows, (chunk + 1) * chunkRows); row++)
                {
                    for (var j = 0; j < z.Length; j++)
                        z[j] = cohort.Z[j][row];
                    hazards.Evaluate(z);
                    var weight = Weight(point, z, sharing.Key);
                    for (var m = 0; m < members.Length; m++)
                    {
                        if (populations[members[m]].Includes(row))
                            sums[m].Add(hazards, weight);
                    }
                }

                return sums;
            });
            var baseHazard = BaseHazard(model.Hazards(point, grid.Nodes, sharing.Key), sharing.Key);
            for (var m = 0; m < members.Length; m++)
            {
                foreach (var chunk in chunks[1..])
                    chunks[0][m].Add(chunk[m]);
                curves[members[m]] = chunks[0][m].Curves(baseHazard);
            }
        }

        return curves;
    }

    private double[] OfThinning(double[] point, Thinning thinning, int? latentClass)
    {
        var (hazards, sum) = (model.Hazards(point, grid.Nodes, latentClass), new HazardSum(grid, model.Shape.Risks));
        for (var i = 0; i < thinning.People.Length; i++)
        {
            hazards.Evaluate(thinning.People[i]);
            sum.Add(hazards, thinning.Weights[i] * Weight(point, thinning.People[i], latentClass));
        }

        return sum.Curves(BaseHazard(hazards, latentClass)).Transformed();
    }

    private double Weight(double[] point, double[] z, int? latentClass)
    {
        if (latentClass is not { } known)
            return 1;
        Span<double> weights = stackalloc double[model.Shape.Classes];
        model.PersonWeights(point, z, weights);
        // A class whose weight underflows for everybody still has curves.
        return Math.Max(weights[known], 1e-100);
    }

    private double[][]? BaseHazard(PersonHazards hazards, int? latentClass) =>
        latentClass is null && model.Layout.BaseHazardSets > 1 ? null : hazards.BaseHazard[latentClass ?? 0];
}
