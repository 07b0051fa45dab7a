using Hicr.Engine;
using Hicr.Engine.Analyses.Planning;
using Hicr.Engine.Analyses.Sweep;
using Hicr.Engine.Analyses.Validation;
using Hicr.Engine.Frame.Cohorts;

namespace Hicr.Messages.Jobs;

/// <summary>Fit the cell that won a sweep with these settings to the training rows of each fold.</summary>
internal sealed record FoldJob(string CohortHash, FitSettings Settings, Cell Cell, int Folds)
    : JobDescription(CohortHash)
{
    public override ItemContext Context => new(CohortHash, Settings.ForItems());

    public override FoldPlan CreatePlan() => new(Settings, Cell, Folds);

    public override void Check(Cohort cohort)
    {
        SettingsCheck.RequireRepeatable(cohort, "validate");
        var mostFolds = Math.Min(FoldPlan.MaxFolds, cohort.People);
        if (Folds < 2 || Folds > mostFolds)
            throw new InputException($"--folds takes a number from 2 to {mostFolds}.");

        foreach (var (risk, events) in cohort.Risks.Zip(cohort.Events))
        {
            if (events < 2)
                throw new InputException(
                    $"Risk '{risk}' has a single event, so one fold would have none to learn from."
                );
        }
        SettingsCheck.Validate(Settings, cohort, Cell);
    }
}
