using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;

namespace Hicr.Engine.Analyses.Planning;

/// <summary>Runs a plan in memory, with no actors and no journal.</summary>
internal static class PlanRunner
{
    /// <summary>Calls of <paramref name="onProgress"/> never overlap.</summary>
    public static IReadOnlyDictionary<string, ItemResult> Run(
        IPlan plan,
        Workspace workspace,
        ItemSettings settings,
        int threads = 1,
        Action<PlanProgress>? onProgress = null,
        CancellationToken cancellation = default
    )
    {
        var cursor = new PlanCursor(plan, []);
        var options = new ParallelOptions { MaxDegreeOfParallelism = threads, CancellationToken = cancellation };
        while (!cursor.IsFinished)
        {
            try
            {
                Parallel.ForEach(
                    Partitioner.Create(cursor.Pending.ToList(), EnumerablePartitionerOptions.NoBuffering),
                    options,
                    item =>
                    {
                        var result = workspace.Run(item, settings, cancellation);
                        lock (cursor)
                        {
                            cursor.Record(result);
                            onProgress?.Invoke(cursor.Progress);
                        }
                    }
                );
            }
            catch (AggregateException failure)
            {
                ExceptionDispatchInfo.Throw(failure.InnerExceptions[0]);
            }
        }

        return cursor.Results;
    }
}
