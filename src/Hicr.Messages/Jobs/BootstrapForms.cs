using Hicr.Engine.Analyses.Bootstrap;
using Hicr.Messages.Mapping;

namespace Hicr.Messages.Jobs;

/// <summary>A bootstrap in Protocol Buffers: the job, its items, their findings and its outcome.</summary>
internal static class BootstrapForms
{
    public static void Register(JobForms forms)
    {
        forms.Jobs.Add<BootstrapJob>(Write, ReadJob);
        forms.Items.Add<ResampleItem>(Write, ReadResample);
        forms.Items.Add<NullItem>(Write, ReadNull);
        forms.Findings.Add<Refit>(refit => new() { Refit = Write(refit) }, ReadRefit);
        forms.Findings.Add<NullDraw>(draw => new() { NullDraw = Write(draw) }, ReadNullDraw);
        forms.Outcomes.Add<BootstrapOutcome>(Write, ReadOutcome);
    }

    private static Proto.JobDescription Write(BootstrapJob job) =>
        new()
        {
            Bootstrap = new()
            {
                Settings = job.Settings.ToProto(),
                Rows = job.Rows,
                Cell = job.Cell.ToProto(),
                Point = { job.Point },
                Resamples = job.Resamples,
                OtherImputations = job.Imputations - 1,
                IsWeighted = job.IsWeighted,
            },
        };

    private static BootstrapJob? ReadJob(Proto.JobDescription proto)
    {
        if (proto.Bootstrap is not { Settings: not null, Cell: not null } job)
            return null;

        var settings = job.Settings.FromProto();
        return new(proto.CohortHash, settings, job.Rows, job.Cell.FromProto(), [.. job.Point], job.Resamples)
        {
            Imputations = job.OtherImputations + 1,
            IsWeighted = job.IsWeighted,
        };
    }

    private static Proto.WorkItem Write(ResampleItem item) =>
        new()
        {
            Resample = new() { Point = { item.Point }, Index = item.Index },
        };

    private static ResampleItem? ReadResample(Proto.WorkItem proto) =>
        proto.Resample is { } draw ? new(proto.Cell.FromProto(), [.. draw.Point], draw.Index) : null;

    private static Proto.WorkItem Write(NullItem item) =>
        new()
        {
            FromNull = new() { Point = { item.Point }, Index = item.Index },
        };

    private static NullItem? ReadNull(Proto.WorkItem proto) =>
        proto.FromNull is { } draw ? new(proto.Cell.FromProto(), [.. draw.Point], draw.Index) : null;

    private static Proto.Refit Write(Refit refit) =>
        new()
        {
            Fit = refit.Fit?.ToProto(),
            Weights = { refit.Weights },
            Survival = { refit.Survival.ToProto() },
        };

    private static Refit Read(Proto.Refit refit) =>
        new(refit.Fit?.FromProto(), [.. refit.Weights], refit.Survival.FromProto());

    private static Refit? ReadRefit(Proto.ItemResult proto) => proto.Refit is { } refit ? Read(refit) : null;

    private static Proto.NullDraw Write(NullDraw draw) =>
        draw.Statistic is { } statistic ? new() { Statistic = statistic } : new();

    private static NullDraw Read(Proto.NullDraw draw) => new(draw.HasStatistic ? draw.Statistic : null);

    private static NullDraw? ReadNullDraw(Proto.ItemResult proto) => proto.NullDraw is { } draw ? Read(draw) : null;

    private static Proto.Outcome Write(BootstrapOutcome outcome)
    {
        var bootstrap = new Proto.BootstrapOutcome
        {
            Refits = { outcome.Refits.Select(Write) },
            NullFit = outcome.NullFit?.ToProto(),
            NullTerms = outcome.NullTerms.ToProto(),
            NullDraws = { outcome.NullDraws.Select(Write) },
        };
        if (outcome.Observed is { } observed)
            bootstrap.Observed = observed;
        return new Proto.Outcome { Bootstrap = bootstrap };
    }

    private static BootstrapOutcome? ReadOutcome(Proto.Outcome proto)
    {
        if (proto.Bootstrap is not { } outcome)
            return null;

        return new BootstrapOutcome(
            [.. outcome.Refits.Select(Read)],
            outcome.NullFit?.FromProto(),
            [.. outcome.NullDraws.Select(Read)],
            outcome.HasObserved ? outcome.Observed : null
        )
        {
            NullTerms = outcome.NullTerms.FromProto(),
        };
    }
}
