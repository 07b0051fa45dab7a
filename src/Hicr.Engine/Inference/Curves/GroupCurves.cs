using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Inference.ErrorBars;
using Hicr.Engine.Models.Core;
using Hicr.Engine.Numerics.LinearAlgebra;

namespace Hicr.Engine.Inference.Curves;

/// <summary>Some rows of a cohort, at least one. With a class, counted from 0, they count by their prior chance of being in it.</summary>
internal sealed record Population(Func<int, bool> Includes, int? LatentClass = null)
{
    public static Population Everybody { get; } = new(_ => true);

    public static IEnumerable<Population> FromGrouping(Grouping grouping) =>
        grouping.Labels.Select((_, group) => new Population(row => grouping.Group[row] == group));

    public int[] Rows(Cohort cohort) => [.. Enumerable.Range(0, cohort.Rows).Where(Includes)];
}

/// <summary>The curves of groups of people. Each is computed from every member; only the widths of the bands come from a thinning.</summary>
internal sealed class GroupCurves
{
    /// <summary>How many people a band's slopes are taken from.</summary>
    public const int BandPeople = 256;

    private const int Chunks = 64,
        NudgesEach = 8;
    private readonly Model model;
    private readonly TimeGrid grid;

    private GroupCurves(Model model, TimeGrid grid) => (this.model, this.grid) = (model, grid);

    /// <summary>The curves of each population, with bands if the fit has a covariance. The cohort must be on the model's scaling.</summary>
    public static CurveSet[] Compute(
        FittedModel fitted,
        Cohort cohort,
        IReadOnlyList<Population> populations,
        double[] times,
        Cores cores,
        int bandPeople = BandPeople
    )
    {
        var thinned = cores.Map(populations.Count, g =>
            Thinning.Select(fitted, cohort, populations[g], times.Max(), bandPeople)
        );
        var depth = cores.Map(populations.Count, g => Depth(fitted, thinned[g], populations[g].LatentClass)).Max();
        var groups = new GroupCurves(fitted.Model, new TimeGrid(fitted.Model.Shape.Basis, times, depth));
        var curves = groups.OfEveryMember(fitted.Point, cohort, populations, cores);
        if (fitted.Covariance is null)
            return curves;

        var batches = DeltaMethod.PerturbedPoints(fitted).Chunk(NudgesEach).ToArray();
        var centres = cores.Map(populations.Count, g =>
            groups.OfThinning(fitted.Point, thinned[g], populations[g].LatentClass)
        );
        var parts = cores.Map(populations.Count * batches.Length, task =>
        {
            var (g, batch) = Math.DivRem(task, batches.Length);
            var variances = new double[centres[g].Length];
            foreach (var point in batches[batch])
                DeltaMethod.AddVariance(
                    centres[g],
                    groups.OfThinning(point, thinned[g], populations[g].LatentClass),
                    variances
                );
            return variances;
        });
        for (var task = 0; task < parts.Length; task++)
            Vectors.AddScaled(
                parts[task],
                1,
                curves[task / batches.Length].Variances ??= new double[parts[task].Length]
            );
        return curves;
    }

    private static int Depth(FittedModel fitted, Thinning thinning, int? latentClass)
    {
        var hazards = fitted.Model.Hazards(fitted.Point, TimeGrid.EarlyTimes(fitted.Model.Shape.Basis), latentClass);
        var survival = new double[hazards.Survival.Length];
        foreach (var z in thinning.People)
        {
            hazards.Evaluate(z);
            Vectors.AddScaled(hazards.Survival, 1.0 / thinning.People.Length, survival);
        }

        return TimeGrid.Depth(survival);
    }

    /// <summary>The chunks depend on the cohort alone, and are added in order.</summary>
    private CurveSet[] OfEveryMember(double[] point, Cohort cohort, IReadOnlyList<Population> populations, Cores cores)
    {
        var chunkRows = Math.Max(256, (cohort.Rows + Chunks - 1) / Chunks);
        int[][] rows = [.. Enumerable.Range(0, cohort.Rows).Chunk(chunkRows)];
        var chunks = cores.Map(rows.Length, chunk => Sums(point, cohort, populations, rows[chunk]));
        return
        [
            .. populations.Select(
                (population, g) =>
                {
                    foreach (var chunk in chunks[1..])
                        chunks[0][g].Add(chunk[g]);
                    return chunks[0]
                        [g]
                        .Curves(
                            BaseHazard(model.Hazards(point, grid.Nodes, population.LatentClass), population.LatentClass)
                        );
                }
            ),
        ];
    }

    /// <summary>
    /// Rows that are in the same populations are summed together, so each person is evaluated once. Where classes are asked
    /// for, that is class by class, and the other populations are the classes' weighted sums.
    /// </summary>
    private HazardSum[] Sums(double[] point, Cohort cohort, IReadOnlyList<Population> populations, int[] rows)
    {
        int?[] classes = populations.Any(one => one.LatentClass is not null)
            ? [.. Enumerable.Range(0, model.Shape.Classes)]
            : [null];
        HazardSum[] sums = [.. populations.Select(_ => new HazardSum(grid, model.Shape.Risks))];
        var cells = rows.ToLookup(row => string.Concat(populations.Select(one => one.Includes(row) ? 'y' : 'n')));
        var (ofCell, z) = (new HazardSum(grid, model.Shape.Risks), new double[cohort.Z.Length]);
        foreach (var latentClass in classes)
        {
            var hazards = model.Hazards(point, grid.Nodes, latentClass);
            foreach (var cell in cells)
            {
                ofCell.Clear();
                foreach (var row in cell)
                {
                    for (var j = 0; j < z.Length; j++)
                        z[j] = cohort.Z[j][row];
                    hazards.Evaluate(z);
                    ofCell.Add(hazards, Weight(point, z, latentClass));
                }

                for (var g = 0; g < sums.Length; g++)
                {
                    if (cell.Key[g] == 'y' && (populations[g].LatentClass ?? latentClass) == latentClass)
                        sums[g].Add(ofCell);
                }
            }
        }

        return sums;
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
        return Math.Max(weights[known], 1e-30);
    }

    private double[][]? BaseHazard(PersonHazards hazards, int? latentClass) =>
        latentClass is null && model.Layout.BaseHazardSets > 1 ? null : hazards.BaseHazard[latentClass ?? 0];
}
