using Hicr.Engine.Analyses.Planning;
using Hicr.Engine.Analyses.Sweep;
using Hicr.Engine.Frame.BaseHazards;
using Hicr.Engine.Inference.Classical;
using Hicr.Engine.Inference.ErrorBars;
using Hicr.Engine.Inference.Search;
using Hicr.Engine.Models.Likelihood;

namespace Hicr.Messages.Mapping;

/// <summary>Jobs and their settings, to and from Protocol Buffers.</summary>
internal static class JobMapping
{
    public static Proto.JobDescription ToProto(this JobDescription job) =>
        job switch
        {
            SweepJob one => new()
            {
                CohortHash = job.CohortHash,
                Sweep = new()
                {
                    Settings = one.Settings.ToProto(),
                    Rows = one.Rows,
                    KeepsRivals = one.Settings.KeepsRivals,
                },
            },
            BootstrapJob one => new()
            {
                CohortHash = job.CohortHash,
                Bootstrap = new()
                {
                    Settings = one.Settings.ToProto(),
                    Rows = one.Rows,
                    Cell = one.Cell.ToProto(),
                    Point = { one.Point },
                    Resamples = one.Resamples,
                },
            },
            FoldJob one => new()
            {
                CohortHash = job.CohortHash,
                Folds = new()
                {
                    Settings = one.Settings.ToProto(),
                    Cell = one.Cell.ToProto(),
                    Count = one.Folds,
                },
            },
            _ => throw new NotSupportedException($"{job.GetType().Name} has no stored form."),
        };

    public static JobDescription FromProto(this Proto.JobDescription job) =>
        job.PlanCase switch
        {
            Proto.JobDescription.PlanOneofCase.Sweep => new SweepJob(
                job.CohortHash,
                job.Sweep.Settings.FromProto() with
                {
                    KeepsRivals = job.Sweep.KeepsRivals,
                },
                job.Sweep.Rows
            ),
            Proto.JobDescription.PlanOneofCase.Bootstrap
                when job.Bootstrap is { Settings: not null, Cell: not null } one => new BootstrapJob(
                job.CohortHash,
                one.Settings.FromProto(),
                one.Rows,
                one.Cell.FromProto(),
                [.. one.Point],
                one.Resamples
            ),
            Proto.JobDescription.PlanOneofCase.Folds when job.Folds is { Settings: not null, Cell: not null } one =>
                new FoldJob(job.CohortHash, one.Settings.FromProto(), one.Cell.FromProto(), one.Count),
            _ => throw new InvalidDataException("This version of hicr does not know the job's kind of plan."),
        };

    public static Proto.ItemContext ToProto(this ItemContext context) =>
        new()
        {
            CohortHash = context.CohortHash,
            Seed = context.Settings.Seed,
            Optimizer = context.Settings.Optimizer.As<Proto.Optimizer>(),
            Prior = context.Settings.Prior.As<Proto.Prior>(),
        };

    public static ItemContext FromProto(this Proto.ItemContext context) =>
        new(
            context.CohortHash,
            new ItemSettings(context.Seed, context.Optimizer.As<Optimizer>(), context.Prior.As<Prior>())
        );

    public static Proto.JobProgressed ToProto(this JobProgressed message) =>
        new()
        {
            Job = message.Job,
            Stage = message.Progress.Stage,
            ItemsDone = message.Progress.ItemsDone,
            ItemsReused = message.Progress.ItemsReused,
            CostComputed = message.Progress.CostComputed,
            CostReused = message.Progress.CostReused,
            CostLeft = message.Progress.CostLeft,
        };

    public static JobProgressed FromProto(this Proto.JobProgressed message) =>
        new(
            message.Job,
            new PlanProgress(
                message.Stage,
                message.ItemsDone,
                message.ItemsReused,
                message.CostComputed,
                message.CostReused,
                message.CostLeft
            )
        );

    private static Proto.FitSettings ToProto(this FitSettings settings) =>
        new()
        {
            Models = { settings.Models },
            Classes = { settings.Classes },
            Knots = { settings.Knots },
            Baselines = { settings.Baselines.Select(baseline => baseline.As<Proto.Baseline>()) },
            Restarts = settings.Restarts,
            Seed = settings.Seed,
            Optimizer = settings.Optimizer.As<Proto.Optimizer>(),
            Errors = settings.Errors.As<Proto.ErrorMethod>(),
            Criterion = settings.Criterion.As<Proto.Criterion>(),
            Ties = settings.Ties.As<Proto.Ties>(),
            Prior = settings.Prior.As<Proto.Prior>(),
        };

    private static FitSettings FromProto(this Proto.FitSettings settings) =>
        new()
        {
            Models = [.. settings.Models],
            Classes = [.. settings.Classes],
            Knots = [.. settings.Knots],
            Baselines = [.. settings.Baselines.Select(baseline => baseline.As<Baseline>())],
            Restarts = settings.Restarts,
            Seed = settings.Seed,
            Optimizer = settings.Optimizer.As<Optimizer>(),
            Errors = settings.Errors.As<ErrorMethod>(),
            Criterion = settings.Criterion.As<Criterion>(),
            Ties = settings.Ties.As<Ties>(),
            Prior = settings.Prior.As<Prior>(),
            KeepsRivals = false,
        };
}
