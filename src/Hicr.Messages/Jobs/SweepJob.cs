using Hicr.Engine;
using Hicr.Engine.Analyses.Sweep;
using Hicr.Engine.Frame.Cohorts;

namespace Hicr.Messages.Jobs;

/// <summary>Sweep the grid, choose the best model and probe it.</summary>
internal sealed record SweepJob(string CohortHash, FitSettings Settings, int Rows) : JobDescription(CohortHash)
{
    public override ItemContext Context => new(CohortHash, Settings.ForItems());

    public override SweepPlan CreatePlan() => new(Settings, Rows);

    public override void Check(Cohort cohort)
    {
        if (Rows != cohort.Rows)
            throw new InputException($"The job is for {Rows} rows, and its cohort has {cohort.Rows}.");
        SettingsCheck.Validate(Settings, cohort);
    }
}
