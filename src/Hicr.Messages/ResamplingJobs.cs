using Hicr.Engine;
using Hicr.Engine.Analyses.Bootstrap;
using Hicr.Engine.Analyses.Planning;
using Hicr.Engine.Analyses.Sweep;
using Hicr.Engine.Analyses.Validation;
using Hicr.Engine.Frame.Cohorts;

namespace Hicr.Messages;

/// <summary>Bootstrap the fit at <paramref name="Point"/>, which won a sweep with these settings.</summary>
internal sealed record BootstrapJob(
    string CohortHash,
    FitSettings Settings,
    int Rows,
    Cell Cell,
    double[] Point,
    int Resamples
) : JobDescription(CohortHash)
{
    public override ItemContext Context => new(CohortHash, Settings.ForItems());

    public override BootstrapPlan CreatePlan() => new(Settings, Rows, Cell, Point, Resamples);

    public override void Check(Cohort cohort)
    {
        if (Resamples is < BootstrapPlan.LeastResamples or > BootstrapPlan.MaxResamples)
            throw new InputException(
                $"--resamples takes a number from {BootstrapPlan.LeastResamples}, the fewest that give 95% intervals, to {BootstrapPlan.MaxResamples}."
            );
        SettingsCheck.Validate(Settings, cohort, Cell);
        if (
            Rows != cohort.Rows
            || Point.Length != new Workspace(cohort).ModelOf(Cell).Layout.Size
            || !Point.All(double.IsFinite)
        )
            throw new InputException("The model to bootstrap does not belong to this cohort.");
    }
}

/// <summary>Fit the cell that won a sweep with these settings to the training rows of each fold.</summary>
internal sealed record FoldJob(string CohortHash, FitSettings Settings, Cell Cell, int Folds)
    : JobDescription(CohortHash)
{
    public override ItemContext Context => new(CohortHash, Settings.ForItems());

    public override FoldPlan CreatePlan() => new(Settings, Cell, Folds);

    public override void Check(Cohort cohort)
    {
        if (Folds < 2 || Folds > Math.Min(FoldPlan.MaxFolds, cohort.Rows))
            throw new InputException($"--folds takes a number from 2 to {Math.Min(FoldPlan.MaxFolds, cohort.Rows)}.");
        if (cohort.Events.ToList().FindIndex(events => events < 2) is >= 0 and var rare)
            throw new InputException(
                $"Risk '{cohort.Risks[rare]}' has a single event, so one fold would have none to learn from."
            );
        SettingsCheck.Validate(Settings, cohort, Cell);
    }
}
