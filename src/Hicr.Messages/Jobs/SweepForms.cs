using Hicr.Engine.Analyses.Planning;
using Hicr.Engine.Analyses.Sweep;
using Hicr.Engine.Inference.ErrorBars;
using Hicr.Messages.Mapping;

namespace Hicr.Messages.Jobs;

/// <summary>A sweep in Protocol Buffers: the job, its items, their findings and its outcome.</summary>
internal static class SweepForms
{
    public static void Register(JobForms forms)
    {
        forms.Jobs.Add<SweepJob>(Write, ReadJob);
        forms.Items.Add<StartItem>(Write, ReadStart);
        forms.Items.Add<DerivedItem>(Write, ReadDerived);
        forms.Items.Add<PolishItem>(Write, ReadPolish);
        forms.Items.Add<ProbeItem>(Write, ReadProbe);
        forms.Items.Add<TermItem>(Write, ReadTermItem);
        forms.Findings.Add<TermProposals>(Write, ReadTermProposals);
        forms.Findings.Add<Optimum>(Write, ReadOptimum);
        forms.Findings.Add<PolishedFit>(Write, ReadPolishedFit);
        forms.Findings.Add<CurvatureRows>(Write, ReadCurvatureRows);
        forms.Outcomes.Add<SweepOutcome>(SweepOutcomeForm.Write, SweepOutcomeForm.Read);
    }

    private static Proto.JobDescription Write(SweepJob job)
    {
        var sweep = new Proto.Sweep
        {
            Settings = job.Settings.ToProto(),
            Rows = job.Rows,
            OtherImputations = job.Imputations - 1,
        };
        if (job.Heap is { } heap)
            sweep.Heap = heap;
        return new Proto.JobDescription { Sweep = sweep };
    }

    private static SweepJob? ReadJob(Proto.JobDescription proto)
    {
        if (proto.Sweep is not { } sweep)
            return null;
        return new(proto.CohortHash, sweep.Settings.FromProto(), sweep.Rows, sweep.HasHeap ? sweep.Heap : null)
        {
            Imputations = sweep.OtherImputations + 1,
        };
    }

    private static Proto.WorkItem Write(StartItem item) => new() { Start = new() { Restart = item.Restart } };

    private static StartItem? ReadStart(Proto.WorkItem proto) =>
        proto.Start is { } start ? new(proto.Cell.FromProto(), start.Restart) : null;

    private static Proto.WorkItem Write(DerivedItem item) =>
        new()
        {
            Derived = new()
            {
                From = item.From.ToProto(),
                Point = { item.Point },
                Variant = item.Variant,
                Bar = item.Bar,
            },
        };

    private static DerivedItem? ReadDerived(Proto.WorkItem proto) =>
        proto.Derived is { } derived
            ? new(proto.Cell.FromProto(), derived.From.FromProto(), [.. derived.Point], derived.Variant, derived.Bar)
            : null;

    private static Proto.WorkItem Write(PolishItem item) =>
        new()
        {
            Polish = new() { Point = { item.Point }, IsLight = item.IsLight },
        };

    private static PolishItem? ReadPolish(Proto.WorkItem proto) =>
        proto.Polish is { } polish ? new(proto.Cell.FromProto(), [.. polish.Point], polish.IsLight) : null;

    private static Proto.WorkItem Write(ProbeItem item) =>
        new()
        {
            Probe = new()
            {
                Point = { item.Point },
                Method = item.Method.As<Proto.ErrorMethod>(),
                FirstAxis = item.FirstAxis,
                Axes = item.Axes,
                Refinement = item.Refinement,
            },
        };

    private static ProbeItem? ReadProbe(Proto.WorkItem proto)
    {
        if (proto.Probe is not { } probe)
            return null;

        var method = probe.Method.As<ErrorMethod>();
        return new(proto.Cell.FromProto(), [.. probe.Point], method, probe.FirstAxis, probe.Axes, probe.Refinement);
    }

    private static Proto.WorkItem Write(TermItem item) =>
        new()
        {
            Terms = new() { Point = { item.Point }, Shapes = item.Shapes },
        };

    private static TermItem? ReadTermItem(Proto.WorkItem proto) =>
        proto.Terms is { } item ? new(proto.Cell.FromProto(), [.. item.Point], item.Shapes) : null;

    private static Proto.ItemResult Write(TermProposals proposals) =>
        new()
        {
            TermProposals = new()
            {
                Sets = { proposals.Sets.Select(set => set.ToProto()) },
                Promise = proposals.Promise,
            },
        };

    private static TermProposals? ReadTermProposals(Proto.ItemResult proto) =>
        proto.TermProposals is { } proposals
            ? new([.. proposals.Sets.Select(set => set.FromProto())], proposals.Promise)
            : null;

    private static Proto.ItemResult Write(Optimum optimum) => new() { Optimum = optimum.Fit.ToProto() };

    private static Optimum? ReadOptimum(Proto.ItemResult proto) =>
        proto.Optimum is { } fit ? new(fit.FromProto()) : null;

    private static Proto.ItemResult Write(PolishedFit polished) => new() { Polished = polished.ToProto() };

    private static PolishedFit? ReadPolishedFit(Proto.ItemResult proto) => proto.Polished?.FromProto();

    private static Proto.ItemResult Write(CurvatureRows rows) =>
        new() { CurvatureRows = new() { Values = { rows.Entries } } };

    private static CurvatureRows? ReadCurvatureRows(Proto.ItemResult proto) =>
        proto.CurvatureRows is { } rows ? new([.. rows.Values]) : null;
}
