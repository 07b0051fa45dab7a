using Hicr.Engine.Cohorts;
using Hicr.Engine.Planning;

namespace Hicr.Testing;

internal static class Plans
{
    /// <summary>Runs a plan on the calling thread, without actors.</summary>
    public static IReadOnlyDictionary<string, ItemResult> Run(IPlan plan, Cohort cohort, ItemSettings settings)
    {
        var workspace = new Workspace(cohort);
        var cursor = new PlanCursor(plan, []);
        while (!cursor.IsFinished)
        {
            foreach (var item in cursor.Pending.ToList())
                cursor.Record(workspace.Run(item, settings, CancellationToken.None));
        }

        return cursor.Results;
    }
}
