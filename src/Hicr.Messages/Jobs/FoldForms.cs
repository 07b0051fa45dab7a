using Hicr.Engine.Analyses.Validation;
using Hicr.Messages.Mapping;

namespace Hicr.Messages.Jobs;

/// <summary>A cross-validation in Protocol Buffers: the job, its items and its outcome.</summary>
internal static class FoldForms
{
    public static void Register(JobForms forms)
    {
        forms.Jobs.Add<FoldJob>(Write, ReadJob);
        forms.Items.Add<FoldItem>(Write, ReadItem);
        forms.Outcomes.Add<FoldOutcome>(Write, ReadOutcome);
    }

    private static Proto.JobDescription Write(FoldJob job) =>
        new()
        {
            Folds = new()
            {
                Settings = job.Settings.ToProto(),
                Cell = job.Cell.ToProto(),
                Count = job.Folds,
            },
        };

    private static FoldJob? ReadJob(Proto.JobDescription proto) =>
        proto.Folds is { Settings: not null, Cell: not null } job
            ? new(proto.CohortHash, job.Settings.FromProto(), job.Cell.FromProto(), job.Count)
            : null;

    private static Proto.WorkItem Write(FoldItem item) =>
        new()
        {
            Fold = new()
            {
                Fold = item.Fold,
                Folds = item.Folds,
                Restarts = item.Restarts,
            },
        };

    private static FoldItem? ReadItem(Proto.WorkItem proto) =>
        proto.Fold is { } item ? new(proto.Cell.FromProto(), item.Fold, item.Folds, item.Restarts) : null;

    private static Proto.Outcome Write(FoldOutcome outcome) =>
        new()
        {
            Folds = new() { Cell = outcome.Cell.ToProto(), Folds = { outcome.Folds.Select(Write) } },
        };

    private static FoldOutcome? ReadOutcome(Proto.Outcome proto) =>
        proto.Folds is { } outcome ? new(outcome.Cell.FromProto(), [.. outcome.Folds.Select(Read)]) : null;

    private static Proto.FoldFits Write(FoldFits fits) =>
        new() { Chosen = fits.Chosen.ToProto(), OneClass = fits.OneClass.ToProto() };

    private static FoldFits Read(Proto.FoldFits fits) => new(fits.Chosen.FromProto(), fits.OneClass.FromProto());
}
