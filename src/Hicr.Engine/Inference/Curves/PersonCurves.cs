using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Inference.ErrorBars;

namespace Hicr.Engine.Inference.Curves;

/// <summary>Predictions from covariates alone. A person's curves do not depend on who else is asked about.</summary>
internal static class PersonCurves
{
    private const int ChunkRows = 64;

    /// <summary>Each row's curves in turn, with bands if the fit has a covariance. The people must be on the model's scaling.</summary>
    public static IEnumerable<CurveSet> Predict(FittedModel fitted, Cohort people, double[] times, Cores cores)
    {
        var nudges = DeltaMethod.PerturbedPoints(fitted);
        return Enumerable
            .Range(0, people.Rows)
            .Chunk(ChunkRows)
            .Chunk(4 * cores.Threads)
            .SelectMany(batch => cores.Map(batch.Length, chunk => OfChunk(fitted, nudges, people, batch[chunk], times)))
            .SelectMany(chunk => chunk);
    }

    private static CurveSet[] OfChunk(FittedModel fitted, double[][] nudges, Cohort cohort, int[] rows, double[] times)
    {
        var (model, curves) = (fitted.Model, new CurveSet[rows.Length]);
        var people = Array.ConvertAll(rows, row => Array.ConvertAll(cohort.Z, column => column[row]));
        var earlyHazards = model.Hazards(fitted.Point, TimeGrid.EarlyTimes(model.Shape.Basis));
        foreach (var sharing in Enumerable.Range(0, rows.Length).GroupBy(Depth))
        {
            var grid = new TimeGrid(model.Shape.Basis, times, sharing.Key);
            int[] members = [.. sharing];
            var centres = At(fitted.Point, grid, members);
            double[][] transformed = nudges.Length > 0 ? Array.ConvertAll(centres, one => one.Transformed()) : [];
            foreach (var point in nudges)
            {
                foreach (var (m, nudged) in At(point, grid, members).Index())
                    DeltaMethod.AddVariance(
                        transformed[m],
                        nudged.Transformed(),
                        centres[m].Variances ??= new double[transformed[m].Length]
                    );
            }

            foreach (var (m, member) in members.Index())
                curves[member] = centres[m];
        }

        return curves;

        int Depth(int person)
        {
            earlyHazards.Evaluate(people[person]);
            return TimeGrid.Depth(earlyHazards.Survival);
        }

        CurveSet[] At(double[] point, TimeGrid grid, int[] members)
        {
            var (hazards, sum) = (model.Hazards(point, grid.Nodes), new HazardSum(grid, model.Shape.Risks));
            return Array.ConvertAll(members, person =>
            {
                hazards.Evaluate(people[person]);
                sum.Clear();
                sum.Add(hazards, 1);
                return sum.Curves(model.Layout.BaseHazardSets == 1 ? hazards.BaseHazard[0] : null);
            });
        }
    }
}
