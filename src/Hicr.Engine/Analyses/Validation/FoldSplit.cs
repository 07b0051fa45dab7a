using Hicr.Engine.Analyses.Bootstrap;
using Hicr.Engine.Analyses.Planning;
using Hicr.Engine.Analyses.Sweep;
using Hicr.Engine.Frame.Cohorts;

namespace Hicr.Engine.Analyses.Validation;

/// <summary>One fold's test rows, and the rest to train on. Both cohorts are scaled by the training rows alone.</summary>
internal sealed record FoldSplit(Cohort Training, Cohort Test, int[] TestRows)
{
    /// <summary>Each outcome is dealt out evenly among the folds, in an order that the seed decides.</summary>
    public static FoldSplit Make(Cohort cohort, int fold, int folds, long seed)
    {
        int[] order = [.. Enumerable.Range(0, cohort.Rows)];
        RandomStreams.Create(seed, "folds").Shuffle(order);
        var rows = order
            .OrderBy(row => cohort.Outcome[row])
            .Index()
            .ToLookup(dealt => dealt.Index % folds == fold, dealt => dealt.Item);
        int[] testRows = [.. rows[true].Order()];
        var (training, test) = (cohort.Subset([.. rows[false].Order()]), cohort.Subset(testRows));

        // A rare level can be absent from the training rows, and then says nothing about the test rows.
        int[] kept =
        [
            .. Enumerable
                .Range(0, cohort.Z.Length)
                .Where(j => training.Z[j].AsSpan().ContainsAnyExcept(training.Z[j][0])),
        ];
        training = Cohort.FromRaw(
            training.Time,
            training.Outcome,
            [.. kept.Select(j => training.Z[j])],
            cohort.Risks,
            [.. kept.Select(j => cohort.Covariates[j].Name)],
            training.Entry
        );
        double[][] z =
        [
            .. kept.Zip(training.Covariates, (j, scaling) => Array.ConvertAll(test.Z[j], scaling.Standardise)),
        ];
        return new FoldSplit(
            training,
            new Cohort(test.Time, test.Outcome, z, cohort.Risks, training.Covariates, test.Entry),
            testRows
        );
    }

    public static ItemResult Run(
        Workspace workspace,
        FoldItem item,
        ItemSettings settings,
        CancellationToken cancellation
    )
    {
        var training = new Workspace(Make(workspace.Cohort, item.Fold, item.Folds, settings.Seed).Training);
        var (fits, evaluations) = SmallSweep.Run(
            training,
            SmallSweep.For(item.Cell, settings, item.Restarts),
            cancellation
        );
        return new ItemResult(item.Key, fits[^1], [], evaluations);
    }
}
