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
        var people = cohort.ToCohort();
        var settings = options.ToSettings().WithBaselinesFor(people);
        SettingsCheck.Validate(settings, people);

        var shareDone = 0.0;
        var plan = SweepPlan.For(settings, people);
        var results = PlanRunner.Run(
            plan,
            new Workspace(people, options.Threads),
            settings.ForItems(),
            options.Threads,
            Report,
            cancellation
        );
        var analysis = ResultBuilder.Build(people, DataSummary.Describe(people), settings, plan.Outcome(results));
        return new FitResult(analysis);

        // The cost of later stages is only a guess, and the share must not run backward when that is corrected.
        void Report(PlanProgress now)
        {
            shareDone = Math.Max(shareDone, now.CostComputed / (now.CostComputed + now.CostLeft));
            progress?.Report(shareDone);
        }
    }
}
