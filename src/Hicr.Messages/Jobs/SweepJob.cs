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
        : this(cohort.Hash, settings, cohort.People, Heaps.Find(cohort)) => Imputations = cohort.Imputations.Count;

    /// <summary>How many the cohort has.</summary>
    public int Imputations { get; init; } = 1;

    public override ItemContext Context => new(CohortHash, Settings.ForItems());

    public override SweepPlan CreatePlan() => new(Settings, Rows, Heap) { Imputations = Imputations };

    public override void Check(Cohort cohort)
    {
        if (Rows != cohort.People)
            throw new InputException($"The job is for {Rows} rows, and its cohort has {cohort.People}.");
        if (Imputations != cohort.Imputations.Count)
            throw new InputException("The job and its cohort disagree on the number of imputations.");
        if (Heap != Heaps.Find(cohort))
            throw new InputException("The job and its cohort disagree on whether events happened at once, or when.");
        SettingsCheck.Validate(Settings, cohort);
    }
}
