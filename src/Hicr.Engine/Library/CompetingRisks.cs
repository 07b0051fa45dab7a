using Hicr.Engine.Analyses.Planning;
using Hicr.Engine.Analyses.Results;
using Hicr.Engine.Analyses.Sweep;
using Hicr.Engine.Frame.Cohorts;

namespace Hicr.Engine;

/// <summary>The library's entry point.</summary>
public static class CompetingRisks
{
    /// <summary>Sweeps the grid in memory, and gives the model with the lowest Ψ.</summary>
    /// <param name="cohort">The people.</param>
    /// <param name="options">What to fit; null for the defaults.</param>
    /// <param name="progress">Told the share of the work that is done, which rises to 1.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="InputException">The cohort or the options cannot be analysed.</exception>
    /// <exception cref="OperationCanceledException">The work was stopped.</exception>
    public static FitResult Fit(
        CohortData cohort,
        FitOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(cohort);
        options ??= new FitOptions();
        var (rows, settings, share) = (cohort.ToCohort(), options.ToSettings(), 0.0);
        SettingsCheck.Validate(settings, rows);
        var results = PlanRunner.Run(
            new SweepPlan(settings, rows.Rows),
            new Workspace(rows),
            settings.ForItems(),
            options.Threads,
            now => progress?.Report(share = Math.Max(share, now.CostComputed / (now.CostComputed + now.CostLeft))),
            cancellation
        );
        return new FitResult(ResultBuilder.Build(rows, DataSummary.Describe(rows), settings, results));
    }
}
