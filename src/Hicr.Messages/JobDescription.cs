using Hicr.Engine;
using Hicr.Engine.Analyses.Planning;
using Hicr.Engine.Analyses.Sweep;
using Hicr.Engine.Frame.Cohorts;

namespace Hicr.Messages;

/// <summary>All that an item's result depends on besides the item. Results are reusable only within one context.</summary>
internal sealed record ItemContext(string CohortHash, ItemSettings Settings);

/// <summary>What a job computes, with one subtype for each kind of plan. It names the cohort and holds none of its rows.</summary>
internal abstract record JobDescription(string CohortHash)
{
    public abstract ItemContext Context { get; }

    public abstract IPlan CreatePlan();

    /// <summary>Refuses a job that cannot be run on its cohort. A pool calls this on whatever it is sent.</summary>
    /// <exception cref="InputException">It says why.</exception>
    public abstract void Check(Cohort cohort);
}

/// <summary>Sweep the grid, choose the best model and probe it.</summary>
internal sealed record SweepJob(string CohortHash, FitSettings Settings, int Rows) : JobDescription(CohortHash)
{
    public override ItemContext Context => new(CohortHash, Settings.ForItems());

    public override IPlan CreatePlan() => new SweepPlan(Settings, Rows);

    public override void Check(Cohort cohort)
    {
        if (Rows != cohort.Rows)
            throw new InputException($"The job is for {Rows} rows, and its cohort has {cohort.Rows}.");
        SettingsCheck.Validate(Settings, cohort);
    }
}
