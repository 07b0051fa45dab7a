using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Inference.ErrorBars;
using Hicr.Engine.Models.Core;
using Hicr.Engine.Models.Gaussian;
using Hicr.Engine.Numerics.LinearAlgebra;

namespace Hicr.Engine.Inference.Curves;

/// <summary>
/// The curves of groups of people. Each curve is computed from every member. Its band needs it again for each
/// parameter, so the band's width comes from a <see cref="Thinning"/> of the group.
/// </summary>
internal sealed class GroupCurves
{
    /// <summary>How many people the width of a band is taken from.</summary>
    public const int BandPeople = 256;

    // Work is cut by these and never by the number of threads, so that sums are always taken in the same order.
    private const int MaxChunks = 64;
    private const int LeastChunkRows = 256;

    // A class whose weight underflows for everybody still has curves.
    private const double LeastClassWeight = 1e-30;

    private const char Member = 'y';
    private const char NotMember = 'n';

    private readonly FittedModel fitted;
    private readonly IReadOnlyList<Population> populations;
    private readonly TimeGrid grid;
    private readonly Cores cores;

    // The stratum that all the populations' members are in, or null if they are in several.
    private readonly int? stratum;

    private GroupCurves(
        FittedModel fitted,
        IReadOnlyList<Population> populations,
        TimeGrid grid,
        int? stratum,
        Cores cores
    )
    {
        this.stratum = stratum;
        this.fitted = fitted;
        this.populations = populations;
        this.grid = grid;
        this.cores = cores;
    }

    private Model Model => fitted.Model;

    /// <summary>
    /// The curves of each population, with bands if the fit has a covariance.
    /// The cohort must be on the model's scaling.
    /// </summary>
    public static CurveSet[] Compute(
        FittedModel fitted,
        Cohort cohort,
        IReadOnlyList<Population> populations,
        double[] times,
        Cores cores,
        int bandPeople = BandPeople
    )
    {
        if (fitted.ImputedPoints.Count > 0)
            return Pool(fitted, cohort, populations, times, cores);

        var count = populations.Count;
        var thinnings = cores.Map(count, g => Thinning.Select(fitted, cohort, populations[g], times.Max(), bandPeople));
        var depths = cores.Map(count, g => GridDepth(fitted, thinnings[g], populations[g].LatentClass));
        var grid = new TimeGrid(fitted.Model.Shape, times, depths.Max());

        var members = cohort.RowsWhere(row => populations.Any(population => population.Includes(row)));
        var isOneStratum = Array.TrueForAll(members, row => cohort.StratumOf(row) == cohort.StratumOf(members[0]));
        var groups = new GroupCurves(
            fitted,
            populations,
            grid,
            isOneStratum ? cohort.StratumOf(members[0]) : null,
            cores
        );
        var totals = groups.SumOverEveryMember(cohort, members);
        CurveSet[] curves = [.. totals.Select(groups.ToCurves)];
        if (fitted.Covariance is null)
            return curves;

        var variances = fitted.Influences is { } influences
            ? groups.SamplingVariances(influences, cohort, members, totals, thinnings)
            : groups.Variances(thinnings);
        for (var g = 0; g < curves.Length; g++)
            curves[g].Variances = variances[g];
        return curves;
    }

    /// <summary>How near the origin the grid must start, by the group's mean survival early on.</summary>
    public static int GridDepth(FittedModel fitted, Thinning thinning, int? latentClass)
    {
        var hazards = fitted.Model.Hazards(fitted.Point, TimeGrid.EarlyTimes(fitted.Model.Shape.Basis), latentClass);
        var meanSurvival = new double[hazards.Survival.Length];
        foreach (var person in thinning.People)
        {
            hazards.Evaluate(person);
            Vectors.AddScaled(hazards.Survival, 1.0 / thinning.People.Length, meanSurvival);
        }

        return TimeGrid.Depth(meanSurvival);
    }

    /// <summary>
    /// Each imputation's fit gives the curves of its own rows. The variance within them is taken once, at the pooled
    /// estimates, which to first order is the mean of their own.
    /// </summary>
    private static CurveSet[] Pool(
        FittedModel fitted,
        Cohort cohort,
        IReadOnlyList<Population> populations,
        double[] times,
        Cores cores
    )
    {
        var within = fitted.Covariance is null
            ? null
            : Compute(fitted.WithinImputations(), cohort, populations, times, cores);
        var byImputation = cores.Map(cohort.Imputations.Count, CurvesOf);
        return
        [
            .. populations.Select(
                (_, g) => CurveSet.Pool([.. byImputation.Select(curves => curves[g])], within?[g].Variances)
            ),
        ];

        CurveSet[] CurvesOf(int m)
        {
            Population[] own = [.. populations.Select(population => population.InImputation(m, cohort))];
            return Compute(fitted.InImputation(m), cohort.Imputations[m], own, times, cores with { Threads = 1 });
        }
    }

    private HazardSum[] SumOverEveryMember(Cohort cohort, int[] members)
    {
        var chunkRows = Math.Max(LeastChunkRows, (members.Length + MaxChunks - 1) / MaxChunks);
        int[][] chunks = [.. members.OrderBy(cohort.StratumOf).Chunk(chunkRows)];
        var sumsByChunk = cores.Map(chunks.Length, chunk => SumByPopulation(cohort, chunks[chunk], cohort.WeightOf));

        var totals = sumsByChunk[0];
        foreach (var sums in sumsByChunk.Skip(1))
        {
            for (var g = 0; g < totals.Length; g++)
                totals[g].Add(sums[g]);
        }

        return totals;
    }

    private CurveSet ToCurves(HazardSum total, int g) => ToCurves(fitted.Point, total, g);

    private CurveSet ToCurves(double[] point, HazardSum total, int g)
    {
        var latentClass = populations[g].LatentClass;
        var hazards = Model.Hazards(point, grid.Nodes, latentClass);
        return CurveIntegration.ToCurves(total, SharedBaseHazard(hazards, latentClass));
    }

    /// <summary>
    /// Rows that are in the same populations are summed together, so each person is evaluated once. Where classes
    /// are asked for, that is once for each class, and the other populations are the classes' weighted sums.
    /// </summary>
    private HazardSum[] SumByPopulation(Cohort cohort, int[] rows, Func<int, double> weightOf)
    {
        var byClass = populations.Any(population => population.LatentClass is not null);
        int?[] classes = byClass ? [.. Enumerable.Range(0, Model.Shape.Classes)] : [null];
        var rowsByMemberships = rows.ToLookup(Memberships);

        HazardSum[] sums = [.. populations.Select(_ => NewSum())];
        var alikeSum = NewSum();

        foreach (var latentClass in classes)
        {
            var hazards = Model.Hazards(fitted.Point, grid.Nodes, latentClass);
            foreach (var alike in rowsByMemberships)
            {
                alikeSum.Clear();
                foreach (var row in alike)
                {
                    var person = Profile.AtEntry(cohort, row);
                    hazards.Evaluate(person);
                    alikeSum.Add(hazards, weightOf(row) * ClassWeight(fitted.Point, person.Z, latentClass));
                }

                for (var g = 0; g < sums.Length; g++)
                {
                    var coversClass = populations[g].LatentClass is null || populations[g].LatentClass == latentClass;
                    if (alike.Key[g] == Member && coversClass)
                        sums[g].Add(alikeSum);
                }
            }
        }

        return sums;
    }

    /// <summary>One letter for each population, which says whether the row is in it.</summary>
    private string Memberships(int row) =>
        string.Concat(populations.Select(population => population.Includes(row) ? Member : NotMember));

    /// <summary>Each population's variances by the delta method, which takes its members as given.</summary>
    private double[][] Variances(Thinning[] thinnings)
    {
        if (Model is GaussianFamily gaussian && CloudTangents.ExistFor(Model.Shape.Risks))
            return [.. thinnings.Select((thinning, g) => GaussianVariances(gaussian, thinning, g))];
        return DeltaMethod.Variances(
            fitted,
            populations.Count,
            (point, g) => AtPoint(point, thinnings, g),
            cores,
            stratum
        );
    }

    private double[] GaussianVariances(GaussianFamily model, Thinning thinning, int g)
    {
        double[][] points = [fitted.Point, .. DeltaMethod.PerturbedPoints(fitted, stratum)];
        var sums = GaussianSums.Compute(model, points, thinning, grid, cores);
        var values = cores.Map(points.Length, i => ToCurves(points[i], sums[i], g).Transformed());

        var variances = new double[values[0].Length];
        foreach (var perturbed in values[1..])
            DeltaMethod.AddVariance(values[0], perturbed, variances);
        return variances;
    }

    /// <summary>
    /// A weighted sample's members stand for others, and are not given. Each group of them moves a curve in two ways,
    /// through the fit and by its own part in the mean, and in a case-cohort study the two are far from independent.
    /// </summary>
    private double[][] SamplingVariances(
        Influences influences,
        Cohort cohort,
        int[] members,
        HazardSum[] totals,
        Thinning[] thinnings
    )
    {
        var rowsByGroup = members.ToLookup(row => influences.GroupOfRow[row]);
        double[][] centres = [.. totals.Select((_, g) => Transformed(fitted.Point, NewSum(), g))];
        var byGroup = cores.Map(influences.OnPoint.Length, Perturb);

        var variances = Vectors.Zeros(centres.Length, centres[0].Length);
        foreach (var perturbed in byGroup)
        {
            for (var g = 0; g < centres.Length; g++)
                DeltaMethod.AddVariance(centres[g], perturbed[g], variances[g]);
        }

        return variances;

        double[][] Perturb(int group)
        {
            double[] point = [.. fitted.Point];
            Vectors.AddScaled(influences.OnPoint[group], DeltaMethod.Step, point);
            var parts = SumByPopulation(cohort, [.. rowsByGroup[group]], row =>
                DeltaMethod.Step * Influences.WeightOf(cohort, row)
            );
            return [.. parts.Select((part, g) => Transformed(point, part, g))];
        }

        // The sum of the two effects, since both are small. The part's array is used up.
        double[] Transformed(double[] point, HazardSum part, int g)
        {
            part.Add(totals[g]);
            var values = ToCurves(part, g).Transformed();
            Vectors.AddScaled(AtPoint(point, thinnings, g), 1, values);
            return values;
        }
    }

    private double[] AtPoint(double[] point, Thinning[] thinnings, int g) =>
        FromThinning(point, thinnings[g], populations[g].LatentClass).Transformed();

    private CurveSet FromThinning(double[] point, Thinning thinning, int? latentClass)
    {
        var hazards = Model.Hazards(point, grid.Nodes, latentClass);
        var sum = NewSum();
        for (var i = 0; i < thinning.People.Length; i++)
        {
            var person = thinning.People[i];
            hazards.Evaluate(person);
            sum.Add(hazards, thinning.Weights[i] * ClassWeight(point, person.Z, latentClass));
        }

        return CurveIntegration.ToCurves(sum, SharedBaseHazard(hazards, latentClass));
    }

    /// <summary>A person's prior chance of being in the class, or 1 if there is none.</summary>
    private double ClassWeight(double[] point, double[] z, int? latentClass)
    {
        if (latentClass is null)
            return 1;

        Span<double> weights = stackalloc double[Model.Shape.Classes];
        Model.PersonWeights(point, z, weights);
        return Math.Max(weights[latentClass.Value], LeastClassWeight);
    }

    /// <summary>Null for a mix of strata, or of classes that each have base hazards of their own.</summary>
    private double[][]? SharedBaseHazard(PersonHazards hazards, int? latentClass)
    {
        if (stratum is null || (latentClass is null && Model.Layout.BaseHazardSets > 1))
            return null;
        return hazards.Base.PlainHazards(latentClass ?? 0, stratum.Value);
    }

    private HazardSum NewSum() => new(grid, Model.Shape.Risks);
}
