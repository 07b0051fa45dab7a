using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;

namespace Hicr.Engine.Analyses.Planning;

/// <summary>Runs a plan in memory, with no actors and no journal.</summary>
internal static class PlanRunner
{
    /// <summary>Gives every result by its key. Calls of <paramref name="onProgress"/> never overlap.</summary>
    public static IReadOnlyDictionary<string, ItemResult> Run(
        Plan plan,
        Workspace workspace,
        ItemSettings settings,
        int threads = 1,
        Action<PlanProgress>? onProgress = null,
        CancellationToken cancellation = default
    )
    {
        var cursor = new PlanCursor(plan, []);
        var options = new ParallelOptions { MaxDegreeOfParallelism = threads, CancellationToken = cancellation };
        try
        {
            while (!cursor.IsFinished)
            {
                // Items differ much in length, so threads take them one at a time.
                var stage = Partitioner.Create(cursor.Pending.ToList(), EnumerablePartitionerOptions.NoBuffering);
                Parallel.ForEach(stage, options, RunItem);
            }
        }
        catch (AggregateException failure)
        {
            // The caller should see an item's own exception, such as an InputException.
            ExceptionDispatchInfo.Throw(failure.InnerExceptions[0]);
        }
        return cursor.Results;

        void RunItem(WorkItem item)
        {
            var result = workspace.Run(item, settings, cancellation);
            lock (cursor)
            {
                cursor.Record(result);
                onProgress?.Invoke(cursor.Progress);
            }
        }
    }
}
