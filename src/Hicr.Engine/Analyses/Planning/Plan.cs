namespace Hicr.Engine.Analyses.Planning;

/// <summary>Items that can run in any order, with an estimate of the cost of the stages still to come.</summary>
internal sealed record Stage(string Name, IReadOnlyList<WorkItem> Items, double LaterCost);

/// <summary>All that a finished plan found. It is stored, and is read without the plan or its items.</summary>
internal abstract record PlanOutcome;

/// <summary>Says which work comes next from the results so far. It knows no actors, clocks or files.</summary>
internal abstract class Plan
{
    /// <summary>The stages in order. Ask for the next only once the results hold every item of the last.</summary>
    /// <param name="results">The results by their keys. The caller adds to them between stages.</param>
    public abstract IEnumerable<Stage> Stages(IReadOnlyDictionary<string, ItemResult> results);

    /// <summary>What the plan found, once every item has a result.</summary>
    public abstract PlanOutcome Outcome(IReadOnlyDictionary<string, ItemResult> results);
}
