using Hicr.Engine.Analyses.Bootstrap;
using Hicr.Engine.Analyses.Planning;
using Hicr.Engine.Frame.BaseHazards;
using Hicr.Engine.Inference.ErrorBars;
using Hicr.Engine.Inference.Search;
using Hicr.Engine.Numerics.Optimisation;
using Kind = Hicr.Messages.Proto.WorkItem.KindOneofCase;

namespace Hicr.Messages.Mapping;

/// <summary>Work items and their results, to and from Protocol Buffers. Every double keeps its bits.</summary>
internal static class ItemMapping
{
    public static Proto.WorkItem ToProto(this WorkItem item)
    {
        Proto.WorkItem proto = item switch
        {
            StartItem start => new() { Start = new() { Restart = start.Restart } },
            DerivedItem derived => new()
            {
                Derived = new()
                {
                    From = derived.From.ToProto(),
                    Point = { derived.Point },
                    Variant = derived.Variant,
                    Bar = derived.Bar,
                },
            },
            PolishItem polish => new() { Polish = new() { Point = { polish.Point } } },
            ProbeItem probe => new()
            {
                Probe = new()
                {
                    Point = { probe.Point },
                    Method = probe.Method.As<Proto.ErrorMethod>(),
                    FirstAxis = probe.FirstAxis,
                    Axes = probe.Axes,
                    Refinement = probe.Refinement,
                },
            },
            ResampleItem resample => new()
            {
                Resample = new() { Point = { resample.Point }, Index = resample.Index },
            },
            NullItem drawn => new()
            {
                FromNull = new() { Point = { drawn.Point }, Index = drawn.Index },
            },
            FoldItem fold => new()
            {
                Fold = new()
                {
                    Fold = fold.Fold,
                    Folds = fold.Folds,
                    Restarts = fold.Restarts,
                },
            },
            _ => throw new NotSupportedException($"{item.GetType().Name} has no form on the wire."),
        };
        proto.Key = item.Key;
        proto.OnSample = item.OnSample;
        proto.Cell = item.Cell.ToProto();
        return proto;
    }

    public static WorkItem FromProto(this Proto.WorkItem proto)
    {
        var cell = proto.Cell.FromProto();
        WorkItem? item = proto.KindCase switch
        {
            Kind.Start => new StartItem(cell, proto.Start.Restart),
            Kind.Derived => new DerivedItem(
                cell,
                proto.Derived.From.FromProto(),
                [.. proto.Derived.Point],
                proto.Derived.Variant,
                proto.Derived.Bar
            ),
            Kind.Polish => new PolishItem(cell, [.. proto.Polish.Point]),
            Kind.Probe => new ProbeItem(
                cell,
                [.. proto.Probe.Point],
                proto.Probe.Method.As<ErrorMethod>(),
                proto.Probe.FirstAxis,
                proto.Probe.Axes,
                proto.Probe.Refinement
            ),
            Kind.Resample => new ResampleItem(cell, [.. proto.Resample.Point], proto.Resample.Index),
            Kind.FromNull => new NullItem(cell, [.. proto.FromNull.Point], proto.FromNull.Index),
            Kind.Fold => new FoldItem(cell, proto.Fold.Fold, proto.Fold.Folds, proto.Fold.Restarts),
            _ => null,
        };
        item = item is null ? null : item with { OnSample = proto.OnSample };
        return item is not null && item.Key == proto.Key
            ? item
            : throw new InvalidDataException($"The item {proto.Key} comes from an incompatible version of hicr.");
    }

    public static Proto.ItemResult ToProto(this ItemResult result) =>
        new()
        {
            Key = result.Key,
            Fit = result.Fit is { } fit
                ? new()
                {
                    Psi = fit.Psi,
                    LogLikelihood = fit.LogLikelihood,
                    Point = { fit.Point },
                    Stop = (int)fit.Stop,
                }
                : null,
            Values = { result.Values },
            Evaluations = result.Evaluations,
        };

    public static ItemResult FromProto(this Proto.ItemResult result) =>
        new(result.Key, result.Fit?.FromProto(), [.. result.Values], result.Evaluations);

    private static Fit FromProto(this Proto.Fit fit) =>
        Enum.IsDefined((StopReason)fit.Stop)
            ? new Fit(fit.Psi, fit.LogLikelihood, [.. fit.Point], (StopReason)fit.Stop)
            : throw new InvalidDataException($"This version of hicr does not know the stopping reason {fit.Stop}.");

    public static Proto.Cell ToProto(this Cell cell) =>
        new()
        {
            Model = cell.Model,
            Baseline = cell.Baseline.As<Proto.Baseline>(),
            Classes = cell.Classes,
            Knots = cell.Knots,
        };

    public static Cell FromProto(this Proto.Cell cell) =>
        new(cell.Model, cell.Baseline.As<Baseline>(), cell.Classes, cell.Knots);
}
