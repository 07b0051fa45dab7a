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
        forms.Outcomes.Add<SweepOutcome>(Write, ReadOutcome);
    }

    private static Proto.JobDescription Write(SweepJob job)
    {
        var sweep = new Proto.Sweep { Settings = job.Settings.ToProto(), Rows = job.Rows };
        if (job.Heap is { } heap)
            sweep.Heap = heap;
        return new Proto.JobDescription { Sweep = sweep };
    }

    private static SweepJob? ReadJob(Proto.JobDescription proto)
    {
        if (proto.Sweep is not { } sweep)
            return null;
        return new(proto.CohortHash, sweep.Settings.FromProto(), sweep.Rows, sweep.HasHeap ? sweep.Heap : null);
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

    private static Proto.WorkItem Write(PolishItem item) => new() { Polish = new() { Point = { item.Point } } };

    private static PolishItem? ReadPolish(Proto.WorkItem proto) =>
        proto.Polish is { } polish ? new(proto.Cell.FromProto(), [.. polish.Point]) : null;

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
        new() { TermProposals = new() { Sets = { proposals.Sets.Select(set => set.ToProto()) } } };

    private static TermProposals? ReadTermProposals(Proto.ItemResult proto) =>
        proto.TermProposals is { } proposals ? new([.. proposals.Sets.Select(set => set.FromProto())]) : null;

    private static Proto.ItemResult Write(Optimum optimum) => new() { Optimum = optimum.Fit.ToProto() };

    private static Optimum? ReadOptimum(Proto.ItemResult proto) =>
        proto.Optimum is { } fit ? new(fit.FromProto()) : null;

    private static Proto.ItemResult Write(PolishedFit polished) =>
        new()
        {
            Polished = new()
            {
                Fit = polished.Fit.ToProto(),
                Entropy = polished.Entropy,
                Weights = { polished.Weights },
                Refinement = polished.Refinement,
                QuadratureError = polished.QuadratureError,
            },
        };

    private static PolishedFit? ReadPolishedFit(Proto.ItemResult proto) =>
        proto.Polished is { } found
            ? new(found.Fit.FromProto(), found.Entropy, [.. found.Weights], found.Refinement, found.QuadratureError)
            : null;

    private static Proto.ItemResult Write(CurvatureRows rows) =>
        new() { CurvatureRows = new() { Values = { rows.Entries } } };

    private static CurvatureRows? ReadCurvatureRows(Proto.ItemResult proto) =>
        proto.CurvatureRows is { } rows ? new([.. rows.Values]) : null;

    private static Proto.Outcome Write(SweepOutcome outcome)
    {
        var sweep = new Proto.SweepOutcome
        {
            Grid = { outcome.Grid.Select(Write) },
            Shaped = { outcome.Shaped.Select(Write) },
            Winner = outcome.Grid.Concat(outcome.Shaped).ToList().IndexOf(outcome.Winner),
            Curvature = { outcome.Curvature?.Cast<double>() ?? [] },
            RivalCurvature = { outcome.RivalCurvature?.Cast<double>() ?? [] },
        };
        return new Proto.Outcome { Sweep = sweep };
    }

    private static SweepOutcome? ReadOutcome(Proto.Outcome proto)
    {
        if (proto.Sweep is not { } sweep)
            return null;

        List<CellFit> grid = [.. sweep.Grid.Select(Read)];
        List<CellFit> shaped = [.. sweep.Shaped.Select(Read)];
        var winner = grid.Concat(shaped).ElementAt(sweep.Winner);
        return new SweepOutcome(grid, winner, SquareMatrix([.. sweep.Curvature]))
        {
            Shaped = shaped,
            RivalCurvature = SquareMatrix([.. sweep.RivalCurvature]),
        };
    }

    /// <summary>From its entries row by row; null if there are none.</summary>
    private static double[,]? SquareMatrix(double[] entries)
    {
        if (entries.Length == 0)
            return null;
        var size = (int)Math.Round(Math.Sqrt(entries.Length));
        var matrix = new double[size, size];
        for (var row = 0; row < size; row++)
        {
            for (var column = 0; column < size; column++)
                matrix[row, column] = entries[row * size + column];
        }

        return matrix;
    }

    private static Proto.CellFit Write(CellFit fit) =>
        new()
        {
            Cell = fit.Cell.ToProto(),
            Fit = fit.Fit.ToProto(),
            Rows = fit.Rows,
            Entropy = fit.Entropy,
            Weights = { fit.Weights },
            Restarts = fit.Restarts,
            RestartsAtBest = fit.RestartsAtBest,
            Refinement = fit.Refinement,
            QuadratureError = fit.QuadratureError,
        };

    private static CellFit Read(Proto.CellFit proto) =>
        new(
            proto.Cell.FromProto(),
            proto.Fit.FromProto(),
            proto.Rows,
            proto.Entropy,
            [.. proto.Weights],
            proto.Restarts,
            proto.RestartsAtBest
        )
        {
            Refinement = proto.Refinement,
            QuadratureError = proto.QuadratureError,
        };
}
