using System.Collections.Concurrent;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Inference.ErrorBars;
using Hicr.Engine.Models.Core;
using Hicr.Engine.Numerics.LinearAlgebra;

namespace Hicr.Engine.Inference.Curves;

/// <summary>Predictions from covariates alone. A person's curves do not depend on who else is asked about.</summary>
internal sealed class PersonCurves
{
    // People are computed a few chunks at a time, so that the curves of a large table are never all in memory.
    private const int ChunkRows = 64;
    private const int ChunksPerThread = 4;

    private const int SeveralStrata = -1;

    private readonly FittedModel fitted;
    private readonly double[] times;

    // What the bands are taken from, and its perturbed points for the people of each stratum.
    private readonly FittedModel forBands;
    private readonly ConcurrentDictionary<int, double[][]> perturbedPoints = [];

    private PersonCurves(FittedModel fitted, double[] times)
    {
        this.fitted = fitted;
        this.times = times;
        forBands = fitted.ImputedPoints.Count > 0 ? fitted.WithinImputations() : fitted;
    }

    private Model Model => fitted.Model;

    /// <summary>
    /// Each row's curves in turn, with bands if the fit has a covariance. The people must be on the model's scaling.
    /// Whoever has a path is followed along it.
    /// </summary>
    public static IEnumerable<CurveSet> Predict(FittedModel fitted, Cohort people, double[] times, Cores cores)
    {
        fitted.Model.RequireSteadySlopes(people);
        return new PersonCurves(fitted, times).Predict(people, cores);
    }

    private IEnumerable<CurveSet> Predict(Cohort people, Cores cores)
    {
        var chunks = Enumerable.Range(0, people.Rows).Select(row => Profile.AlongPath(people, row)).Chunk(ChunkRows);
        foreach (var batch in chunks.Chunk(ChunksPerThread * cores.Threads))
        {
            var curvesByChunk = cores.Map(batch.Length, c => PredictChunk(batch[c]));
            foreach (var curves in curvesByChunk.SelectMany(chunk => chunk))
                yield return curves;
        }
    }

    /// <summary>Each person gets the grid that their own hazards need. Those who need the same one share it.</summary>
    private CurveSet[] PredictChunk(Profile[] people)
    {
        var earlyHazards = Model.Hazards(fitted.Point, TimeGrid.EarlyTimes(Model.Shape.Basis));
        var curves = new CurveSet[people.Length];
        foreach (var alike in Enumerable.Range(0, people.Length).GroupBy(Needs))
        {
            Profile[] members = [.. alike.Select(person => people[person])];
            double[] changes = [.. members[0].Changes.Select(change => change.Time)];
            var grid = new TimeGrid(Model.Shape, times, alike.Key.Depth, changes);
            var memberCurves = CurvesWithBands(grid, members, alike.Key.Stratum);
            foreach (var (m, person) in alike.Index())
                curves[person] = memberCurves[m];
        }

        return curves;

        // A grid stops at every change along a path, so a path shares it with nobody.
        (int Depth, int Stratum, int? Owner) Needs(int number)
        {
            var person = people[number];
            earlyHazards.Evaluate(person with { Changes = [] });
            var moves = person.Changes.Any(change => change.Next.Stratum != person.Stratum);
            int? owner = person.Changes.Count > 0 ? number : null;
            return (TimeGrid.Depth(earlyHazards.Survival), moves ? SeveralStrata : person.Stratum, owner);
        }
    }

    private CurveSet[] CurvesWithBands(TimeGrid grid, Profile[] people, int stratum)
    {
        var curves = CurvesAt(fitted.Point, grid, people);
        if (fitted.Covariance is not null)
            AddVariances(curves, grid, people, stratum);
        if (fitted.ImputedPoints.Count == 0)
            return curves;

        CurveSet[][] byImputation = [.. fitted.ImputedPoints.Select(point => CurvesAt(point, grid, people))];
        return
        [
            .. curves.Select(
                (within, person) => CurveSet.Pool([.. byImputation.Select(own => own[person])], within.Variances)
            ),
        ];
    }

    private void AddVariances(CurveSet[] curves, TimeGrid grid, Profile[] people, int stratum)
    {
        var centres = Array.ConvertAll(curves, personCurves => personCurves.Transformed());
        var variances = Vectors.Zeros(people.Length, centres[0].Length);
        int? onlyStratum = stratum == SeveralStrata ? null : stratum;
        foreach (
            var point in perturbedPoints.GetOrAdd(stratum, _ => DeltaMethod.PerturbedPoints(forBands, onlyStratum))
        )
        {
            var perturbed = CurvesAt(point, grid, people);
            for (var person = 0; person < people.Length; person++)
                DeltaMethod.AddVariance(centres[person], perturbed[person].Transformed(), variances[person]);
        }

        for (var person = 0; person < people.Length; person++)
            curves[person].Variances = variances[person];
    }

    /// <summary>The people all enter in one stratum.</summary>
    private CurveSet[] CurvesAt(double[] point, TimeGrid grid, Profile[] people)
    {
        var hazards = Model.Hazards(point, grid.Nodes);
        var sharedBaseHazard =
            Model.Layout.BaseHazardSets == 1 ? hazards.Base.PlainHazards(0, people[0].Stratum) : null;
        var sum = new HazardSum(grid, Model.Shape.Risks);
        var curves = new CurveSet[people.Length];
        for (var person = 0; person < people.Length; person++)
        {
            hazards.Evaluate(people[person]);
            sum.Clear();
            sum.Add(hazards, 1);
            curves[person] = CurveIntegration.ToCurves(sum, sharedBaseHazard);
        }

        return curves;
    }
}
