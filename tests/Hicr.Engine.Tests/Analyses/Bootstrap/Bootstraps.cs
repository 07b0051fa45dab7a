using Hicr.Engine.Analyses.Bootstrap;
using Hicr.Engine.Analyses.Results;
using Hicr.Engine.Analyses.Sweep;
using Hicr.Engine.Frame.BaseHazards;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Testing;

namespace Hicr.Engine.Tests.Analyses.Bootstrap;

/// <summary>Whole bootstraps on the calling thread, of models with a constant base hazard.</summary>
internal static class Bootstraps
{
    public static readonly FitSettings TwoClasses = new()
    {
        Classes = [2],
        Knots = [0],
        Baselines = [Baseline.Even],
        Restarts = 4,
    };

    public static readonly FitSettings OneClass = TwoClasses with { Classes = [1] };

    public static (BestModel Fit, BootstrapResult Bootstrap) Run(Cohort cohort, FitSettings settings, int resamples)
    {
        var result = Plans.Fit(cohort, settings).Result;
        var plan = new BootstrapPlan(
            settings,
            cohort.Rows,
            StoredModel.WinningCell(result),
            result.Best.Point,
            resamples
        );
        var items = Plans.Run(plan, cohort, settings.ForItems());
        return (result.Best, BootstrapResult.Summarise(result, "", cohort, plan.Outcome(items), Cores.One));
    }
}
