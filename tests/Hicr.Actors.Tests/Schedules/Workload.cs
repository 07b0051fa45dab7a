using Hicr.Engine.Analyses.Planning;
using Hicr.Engine.Analyses.Sweep;
using Hicr.Engine.Frame.BaseHazards;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Messages;
using Hicr.Messages.Jobs;
using Hicr.Testing;
using Proto = Hicr.Messages.Proto;

namespace Hicr.Actors.Tests.Schedules;

/// <summary>A real analysis, run once on one thread. Nodes look its results up, and a pool must match it.</summary>
internal sealed class Workload
{
    private static readonly Cohort Cohort = Simulated.TableOneB(150, 1);
    private static readonly FitSettings Settings = new()
    {
        Classes = [1, 2],
        Knots = [1],
        Baselines = [Baseline.Even],
        Restarts = 3,
    };

    private Workload(JobDescription description)
    {
        var plan = description.CreatePlan();
        Description = description;
        Results = Plans.Run(plan, Cohort, description.Context.Settings);
        Keys = [.. Results.Keys.Order(StringComparer.Ordinal)];
        StoredResults = [.. Results.Values.Select(result => result.ToProto())];
        Outcome = plan.Outcome(Results).ToProto();
    }

    /// <summary>Several stages, each of which depends on the results of the last.</summary>
    public static Workload Sweep { get; } = new(new SweepJob(Cohort, Settings));

    /// <summary>Can build on the results of <see cref="Sweep"/>.</summary>
    public static Workload WiderSweep { get; } = new(new SweepJob(Cohort, Settings with { Knots = [1, 2] }));

    public static Workload TwoItems { get; } = Folds(2);

    public static Workload ThirtyItems { get; } = Folds(30);

    public static Workload ManyItems { get; } = Folds(150);

    public JobDescription Description { get; }

    public IReadOnlyDictionary<string, ItemResult> Results { get; }

    public IReadOnlyList<string> Keys { get; }

    public IReadOnlyList<Proto.ItemResult> StoredResults { get; }

    public Proto.Outcome Outcome { get; }

    private static Workload Folds(int folds)
    {
        var cell = new Cell("latent-class", Baseline.Even, Classes: 1, Knots: 1);
        return new Workload(new FoldJob(Cohort.Hash, Settings with { Restarts = 1 }, cell, folds));
    }
}
