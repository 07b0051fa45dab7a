using Hicr.Engine;
using Hicr.Engine.Analyses.Sweep;
using Hicr.Engine.Frame.BaseHazards;
using Hicr.Engine.Frame.Cohorts;

namespace Hicr.Messages.Jobs;

/// <summary>Sweep the grid, choose the best model and probe it. The heap is the cohort's, if it has one.</summary>
internal sealed record SweepJob(string CohortHash, FitSettings Settings, int Rows, double? Heap = null)
    : JobDescription(CohortHash)
{
    public SweepJob(Cohort cohort, FitSettings settings)
        : this(cohort.Hash, settings, cohort.Rows, Heaps.Find(cohort)) { }

    public override ItemContext Context => new(CohortHash, Settings.ForItems());

    public override SweepPlan CreatePlan() => new(Settings, Rows, Heap);

    public override void Check(Cohort cohort)
    {
        if (Rows != cohort.Rows)
            throw new InputException($"The job is for {Rows} rows, and its cohort has {cohort.Rows}.");
        if (Heap != Heaps.Find(cohort))
            throw new InputException("The job and its cohort disagree on whether events happened at once, or when.");
        SettingsCheck.Validate(Settings, cohort);
    }
}
