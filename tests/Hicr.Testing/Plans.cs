using Hicr.Engine.Analyses.Planning;
using Hicr.Engine.Analyses.Results;
using Hicr.Engine.Analyses.Sweep;
using Hicr.Engine.Frame.Cohorts;

namespace Hicr.Testing;

internal static class Plans
{
    /// <summary>A whole analysis on the calling thread.</summary>
    public static Analysis Fit(Cohort cohort, FitSettings settings)
    {
        var plan = SweepPlan.For(settings, cohort);
        var outcome = plan.Outcome(Run(plan, cohort, settings.ForItems()));
        return ResultBuilder.Build(cohort, DataSummary.Describe(cohort), settings, outcome);
    }

    /// <summary>Runs a plan on the calling thread, without actors.</summary>
    public static IReadOnlyDictionary<string, ItemResult> Run(Plan plan, Cohort cohort, ItemSettings settings) =>
        PlanRunner.Run(plan, new Workspace(cohort), settings);
}
