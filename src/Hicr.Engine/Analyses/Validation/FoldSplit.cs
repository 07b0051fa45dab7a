using Hicr.Engine.Analyses.Planning;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Frame.Shapes;
using Hicr.Engine.Numerics.LinearAlgebra;

namespace Hicr.Engine.Analyses.Validation;

/// <summary>
/// One fold's test rows, and the rest to train on. Both cohorts are scaled by the training rows alone.
/// </summary>
/// <param name="Training">The rows outside the fold.</param>
/// <param name="Test">The rows in it.</param>
/// <param name="TestRows">Where those stand in the whole cohort, once any frequencies are rows of their own.</param>
/// <param name="KeptCovariates">Where the covariates of both stand among the whole cohort's.</param>
internal sealed record FoldSplit(Cohort Training, Cohort Test, int[] TestRows, List<int> KeptCovariates)
{
    /// <summary>Makes one fold of a split that is stratified by outcome, and that the seed decides.</summary>
    /// <remarks>A pool stores the folds' fits without their rows, so a seed must keep giving the same split.</remarks>
    public static FoldSplit Make(Cohort whole, int fold, int folds, long seed)
    {
        var cohort = whole.Repeated();
        var foldOfRow = AssignFolds(cohort, folds, seed);
        var testRows = cohort.RowsWhere(row => foldOfRow[row] == fold);
        var trainingRows = cohort.RowsWhere(row => foldOfRow[row] != fold);

        var training = cohort.Subset(trainingRows);
        var kept = VaryingColumns(training);
        var rescaled = Scaling.Standardise(WithColumns(training, kept));
        var test = Scaling.Apply(WithColumns(cohort.Subset(testRows), kept), rescaled.Covariates);
        return new FoldSplit(rescaled, test, testRows, kept);
    }

    /// <summary>
    /// A cell of the whole cohort, with its terms numbered by the covariates that this fold has kept.
    /// </summary>
    public Cell Adapt(Cell cell)
    {
        var renumbered = cell.Terms.Terms.Select(term =>
            term with
            {
                Covariate = KeptCovariates.IndexOf(term.Covariate),
                Partner = KeptCovariates.IndexOf(term.Partner),
            }
        );
        var kept = renumbered.Where(term => term.Covariate >= 0 && term.Partner >= 0);
        return cell with { Terms = new TermSet(kept, cell.Terms.PriceOfEach) };
    }

    /// <summary>
    /// Shuffles the rows, and deals them out to the folds in turn, one outcome and stratum after another.
    /// </summary>
    private static int[] AssignFolds(Cohort cohort, int folds, long seed)
    {
        int[] shuffled = [.. Enumerable.Range(0, cohort.Rows)];
        RandomStreams.Create(seed, "folds").Shuffle(shuffled);
        var foldOfRow = new int[cohort.Rows];
        foreach (var (turn, row) in shuffled.OrderBy(row => (cohort.Outcome[row], cohort.StratumOf(row))).Index())
            foldOfRow[row] = turn % folds;
        return foldOfRow;
    }

    // A rare level can be absent from the training rows, which then say nothing about its effect.
    private static List<int> VaryingColumns(Cohort training)
    {
        List<int> varying = [];
        foreach (var (j, column) in training.Intervals.Z.Index())
        {
            if (column.AsSpan().ContainsAnyExcept(column[0]))
                varying.Add(j);
        }
        return varying;
    }

    private static Cohort WithColumns(Cohort people, List<int> columns) =>
        people.InEachImputation(own =>
            own with
            {
                Z = Vectors.Pick(own.Z, [.. columns]),
                Covariates = columns.ConvertAll(j => own.Covariates[j]),
                Paths = own.Paths is null ? null : own.Paths with { Z = Vectors.Pick(own.Paths.Z, [.. columns]) },
            }
        );
}
