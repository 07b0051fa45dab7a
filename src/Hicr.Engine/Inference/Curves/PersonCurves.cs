using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Inference.ErrorBars;
using Hicr.Engine.Models.Core;
using Hicr.Engine.Numerics.LinearAlgebra;

namespace Hicr.Engine.Inference.Curves;

/// <summary>Predictions from covariates alone. A person's curves do not depend on who else is asked about.</summary>
internal static class PersonCurves
{
    // People are computed a few chunks at a time, so that the curves of a large table are never all in memory.
    private const int ChunkRows = 64;
    private const int ChunksPerThread = 4;

    /// <summary>
    /// Each row's curves in turn, with bands if the fit has a covariance. The people must be on the model's scaling.
    /// </summary>
    public static IEnumerable<CurveSet> Predict(FittedModel fitted, Cohort people, double[] times, Cores cores)
    {
        var perturbedPoints = DeltaMethod.PerturbedPoints(fitted);
        var chunks = Enumerable.Range(0, people.Rows).Select(people.CovariatesOf).Chunk(ChunkRows);
        foreach (var batch in chunks.Chunk(ChunksPerThread * cores.Threads))
        {
            var curvesByChunk = cores.Map(batch.Length, c => PredictChunk(fitted, perturbedPoints, batch[c], times));
            foreach (var curves in curvesByChunk.SelectMany(chunk => chunk))
                yield return curves;
        }
    }

    /// <summary>Each person gets the grid that their own hazards need. Those who need the same one share it.</summary>
    private static CurveSet[] PredictChunk(
        FittedModel fitted,
        double[][] perturbedPoints,
        double[][] people,
        double[] times
    )
    {
        var depths = GridDepths(fitted, people);
        var curves = new CurveSet[people.Length];
        foreach (var sameDepth in Enumerable.Range(0, people.Length).GroupBy(person => depths[person]))
        {
            var grid = new TimeGrid(fitted.Model.Shape, times, depth: sameDepth.Key);
            double[][] members = [.. sameDepth.Select(person => people[person])];
            var memberCurves = CurvesWithBands(fitted, perturbedPoints, grid, members);
            foreach (var (m, person) in sameDepth.Index())
                curves[person] = memberCurves[m];
        }

        return curves;
    }

    private static int[] GridDepths(FittedModel fitted, double[][] people)
    {
        var earlyHazards = fitted.Model.Hazards(fitted.Point, TimeGrid.EarlyTimes(fitted.Model.Shape.Basis));
        var depths = new int[people.Length];
        for (var person = 0; person < people.Length; person++)
        {
            earlyHazards.Evaluate(people[person]);
            depths[person] = TimeGrid.Depth(earlyHazards.Survival);
        }
        return depths;
    }

    private static CurveSet[] CurvesWithBands(
        FittedModel fitted,
        double[][] perturbedPoints,
        TimeGrid grid,
        double[][] people
    )
    {
        var curves = CurvesAt(fitted.Model, fitted.Point, grid, people);
        if (perturbedPoints.Length == 0)
            return curves;

        var centres = Array.ConvertAll(curves, personCurves => personCurves.Transformed());
        var variances = Vectors.Zeros(people.Length, centres[0].Length);
        foreach (var point in perturbedPoints)
        {
            var perturbed = CurvesAt(fitted.Model, point, grid, people);
            for (var person = 0; person < people.Length; person++)
                DeltaMethod.AddVariance(centres[person], perturbed[person].Transformed(), variances[person]);
        }

        for (var person = 0; person < people.Length; person++)
            curves[person].Variances = variances[person];
        return curves;
    }

    private static CurveSet[] CurvesAt(Model model, double[] point, TimeGrid grid, double[][] people)
    {
        var hazards = model.Hazards(point, grid.Nodes);
        var sharedBaseHazard = model.Layout.BaseHazardSets == 1 ? hazards.Base.PlainHazards(0) : null;
        var sum = new HazardSum(grid, model.Shape.Risks);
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
