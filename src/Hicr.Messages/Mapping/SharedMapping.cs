using Hicr.Engine.Analyses.Planning;
using Hicr.Engine.Analyses.Sweep;
using Hicr.Engine.Frame.BaseHazards;
using Hicr.Engine.Frame.Shapes;
using Hicr.Engine.Inference.Classical;
using Hicr.Engine.Inference.ErrorBars;
using Hicr.Engine.Inference.Search;
using Hicr.Engine.Models.Likelihood;
using Hicr.Engine.Numerics.Optimisation;

namespace Hicr.Messages.Mapping;

/// <summary>The values that every kind of job shares, to and from Protocol Buffers.</summary>
internal static class SharedMapping
{
    public static Proto.Cell ToProto(this Cell cell)
    {
        var proto = new Proto.Cell
        {
            Model = cell.Model,
            Baseline = cell.Baseline.As<Proto.Baseline>(),
            Classes = cell.Classes,
            Knots = cell.Knots,
            Terms = cell.Terms.IsEmpty ? null : cell.Terms.ToProto(),
        };
        if (cell.Heap is { } heap)
            proto.Heap = heap;
        return proto;
    }

    public static Cell FromProto(this Proto.Cell cell) =>
        new(cell.Model, cell.Baseline.As<Baseline>(), cell.Classes, cell.Knots)
        {
            Heap = cell.HasHeap ? cell.Heap : null,
            Terms = cell.Terms.FromProto(),
        };

    public static Proto.Fit ToProto(this Fit fit) =>
        new()
        {
            Psi = fit.Psi,
            LogLikelihood = fit.LogLikelihood,
            Point = { fit.Point },
            Stop = (int)fit.Stop,
        };

    public static Fit FromProto(this Proto.Fit fit)
    {
        var stop = (StopReason)fit.Stop;
        if (!Enum.IsDefined(stop))
            throw new InvalidDataException($"This version of hicr does not know the stopping reason {fit.Stop}.");
        return new Fit(fit.Psi, fit.LogLikelihood, [.. fit.Point], stop);
    }

    public static Proto.FitSettings ToProto(this FitSettings settings) =>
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
            Shapes = settings.Shapes == ShapeList.None ? "" : settings.Shapes,
            WidensClasses = settings.WidensClasses,
            WidensKnots = settings.WidensKnots,
            Races = settings.Races,
        };

    public static FitSettings FromProto(this Proto.FitSettings settings) =>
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
            Shapes = settings.Shapes.Length == 0 ? ShapeList.None : settings.Shapes,
            WidensClasses = settings.WidensClasses,
            WidensKnots = settings.WidensKnots,
            Races = settings.Races,
        };

    public static Proto.ItemContext ToProto(this ItemContext context) =>
        new()
        {
            CohortHash = context.CohortHash,
            Seed = context.Settings.Seed,
            Optimizer = context.Settings.Optimizer.As<Proto.Optimizer>(),
            Prior = context.Settings.Prior.As<Proto.Prior>(),
        };

    public static ItemContext FromProto(this Proto.ItemContext context)
    {
        var settings = new ItemSettings(context.Seed, context.Optimizer.As<Optimizer>(), context.Prior.As<Prior>());
        return new ItemContext(context.CohortHash, settings);
    }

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
            ItemsOutdated = message.Progress.ItemsOutdated,
        };

    public static JobProgressed FromProto(this Proto.JobProgressed message)
    {
        var progress = new PlanProgress(
            message.Stage,
            message.ItemsDone,
            message.ItemsReused,
            message.CostComputed,
            message.CostReused,
            message.CostLeft,
            message.ItemsOutdated
        );
        return new JobProgressed(message.Job, progress);
    }

    /// <summary>A matrix as one list for each row.</summary>
    public static IEnumerable<Proto.Numbers> ToProto(this IEnumerable<double[]> rows) =>
        rows.Select(row => new Proto.Numbers { Values = { row } });

    public static double[][] FromProto(this IEnumerable<Proto.Numbers> rows) =>
        [.. rows.Select(row => row.Values.ToArray())];
}
