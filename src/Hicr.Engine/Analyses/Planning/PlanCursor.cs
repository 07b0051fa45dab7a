namespace Hicr.Engine.Analyses.Planning;

/// <summary>Walks a plan as results arrive, in constant time for each result.</summary>
internal sealed class PlanCursor
{
    private readonly Dictionary<string, ItemResult> results = [];
    private readonly Dictionary<string, WorkItem> pending = [];

    // Two stages may ask for the same item, which is counted once.
    private readonly HashSet<string> asked = [];
    private readonly Plan plan;
    private readonly IEnumerator<Stage> stages;

    /// <summary>Starts the plan, skipping every item that <paramref name="stored"/> already answers.</summary>
    public PlanCursor(Plan plan, IEnumerable<ItemResult> stored)
    {
        this.plan = plan;
        HashSet<string> outdated = [];
        foreach (var result in stored)
        {
            if (result.IsOutdated)
                outdated.Add(WorkItem.KeyInThisRevision(result.Key));
            else
                results.TryAdd(result.Key, result);
        }

        stages = plan.Stages(results).GetEnumerator();
        Advance();

        Progress = Progress with { ItemsOutdated = pending.Keys.Count(outdated.Contains) };
    }

    /// <summary>The items that can run now and have no result yet, in the order to hand them out.</summary>
    public IEnumerable<WorkItem> Pending =>
        IsFinished ? [] : stages.Current.Items.Where(item => pending.ContainsKey(item.Key));

    public int PendingCount => pending.Count;

    public bool IsFinished => pending.Count == 0;

    public IReadOnlyDictionary<string, ItemResult> Results => results;

    public PlanProgress Progress { get; private set; } = new("", 0, 0, 0, 0, 0);

    public bool IsPending(string key) => pending.ContainsKey(key);

    /// <summary>What the plan found, once it is finished.</summary>
    public PlanOutcome Outcome() => plan.Outcome(results);

    /// <summary>Takes a result, unless it is a duplicate or was not asked for.</summary>
    /// <returns>True if that opened a new stage or finished the plan.</returns>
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

    /// <summary>Moves on to the next stage that has something to compute.</summary>
    private void Advance()
    {
        while (pending.Count == 0 && stages.MoveNext())
            Open(stages.Current);
        if (IsFinished)
            Progress = Progress with { CostLeft = 0 };
    }

    private void Open(Stage stage)
    {
        List<WorkItem> reused = [];
        foreach (var item in stage.Items)
        {
            if (!asked.Add(item.Key))
                continue;
            if (results.ContainsKey(item.Key))
                reused.Add(item);
            else
                pending.Add(item.Key, item);
        }

        Progress = Progress with
        {
            Stage = stage.Name,
            ItemsDone = Progress.ItemsDone + reused.Count,
            ItemsReused = Progress.ItemsReused + reused.Count,
            CostReused = Progress.CostReused + reused.Sum(item => item.Cost),
            CostLeft = pending.Values.Sum(item => item.Cost) + stage.LaterCost,
        };
    }
}
