using Hicr.Engine.Planning;

namespace Hicr.Messages;

/// <summary>All that an item's result depends on besides the item. Results are reusable only within one context.</summary>
internal sealed record ItemContext(string CohortHash, ItemSettings Settings);

/// <summary>What a job computes, with one subtype for each kind of plan. It names the cohort and holds none of its rows.</summary>
internal abstract record JobDescription(string CohortHash)
{
    public abstract ItemContext Context { get; }

    public abstract IPlan CreatePlan();
}

/// <summary>Sweep the grid, choose the best model and probe it.</summary>
internal sealed record SweepJob(string CohortHash, FitSettings Settings, int Rows) : JobDescription(CohortHash)
{
    public override ItemContext Context => new(CohortHash, Settings.ForItems());

    public override IPlan CreatePlan() => new SweepPlan(Settings, Rows);
}
