namespace Hicr.Engine.Analyses.Planning;

/// <summary>Items that can run in any order, with an estimate of the cost of the stages still to come.</summary>
internal sealed record Stage(string Name, IReadOnlyList<WorkItem> Items, double LaterCost);

/// <summary>Says which work comes next from the results so far. It knows no actors, clocks or files.</summary>
internal interface IPlan
{
    /// <summary>The stages in order. Ask for the next only once <paramref name="results"/> holds every item of the last.</summary>
    IEnumerable<Stage> Stages(IReadOnlyDictionary<string, ItemResult> results);
}
