namespace Hicr.Engine.Analyses.Planning;

/// <summary>How far a plan has come. Costs are in the units of <see cref="WorkItem.Cost"/>.</summary>
/// <param name="Stage">What is being done now.</param>
/// <param name="ItemsDone">Items of this plan that have a result, the reused ones included.</param>
/// <param name="ItemsReused">Those among them whose result was there before the plan began.</param>
/// <param name="CostComputed">The cost of the items that were not reused.</param>
/// <param name="CostReused">The cost of the items that were.</param>
/// <param name="CostLeft">An estimate of the cost of what remains.</param>
internal sealed record PlanProgress(
    string Stage,
    int ItemsDone,
    int ItemsReused,
    double CostComputed,
    double CostReused,
    double CostLeft
);

/// <summary>Walks a plan as results arrive, in constant time for each result.</summary>
internal sealed class PlanCursor
{
    private readonly Dictionary<string, ItemResult> results = [];
    private readonly Dictionary<string, WorkItem> pending = [];
    private readonly HashSet<string> asked = [];
    private readonly IEnumerator<Stage> stages;

    /// <summary>Starts the plan, skipping every item that <paramref name="stored"/> already answers.</summary>
    public PlanCursor(IPlan plan, IEnumerable<ItemResult> stored)
    {
        foreach (var result in stored)
            results.TryAdd(result.Key, result);
        stages = plan.Stages(results).GetEnumerator();
        Advance();
    }

    /// <summary>The items that can run now and have no result yet, in the order to hand them out.</summary>
    public IEnumerable<WorkItem> Pending =>
        IsFinished ? [] : stages.Current.Items.Where(item => pending.ContainsKey(item.Key));

    public bool IsFinished => pending.Count == 0;

    public IReadOnlyDictionary<string, ItemResult> Results => results;

    public PlanProgress Progress { get; private set; } = new("", 0, 0, 0, 0, 0);

    public bool IsPending(string key) => pending.ContainsKey(key);

    /// <summary>Takes a result, ignoring duplicates and strangers. True if that opened a new stage or finished the plan.</summary>
    public bool Record(ItemResult result)
    {
        if (!pending.Remove(result.Key, out var item))
            return false;
        results[result.Key] = result;
        Progress = Progress with
        {
            ItemsDone = Progress.ItemsDone + 1,
            CostComputed = Progress.CostComputed + item.Cost,
            CostLeft = Math.Max(0, Progress.CostLeft - item.Cost),
        };
        if (pending.Count > 0)
            return false;
        Advance();
        return true;
    }

    private void Advance()
    {
        while (pending.Count == 0 && stages.MoveNext())
        {
            var fresh = stages
                .Current.Items.Where(item => asked.Add(item.Key))
                .ToLookup(item => results.ContainsKey(item.Key));
            foreach (var item in fresh[false])
                pending.Add(item.Key, item);
            Progress = Progress with
            {
                Stage = stages.Current.Name,
                ItemsDone = Progress.ItemsDone + fresh[true].Count(),
                ItemsReused = Progress.ItemsReused + fresh[true].Count(),
                CostReused = Progress.CostReused + fresh[true].Sum(item => item.Cost),
                CostLeft = fresh[false].Sum(item => item.Cost) + stages.Current.LaterCost,
            };
        }

        if (IsFinished)
            Progress = Progress with { CostLeft = 0 };
    }
}
