using Hicr.Engine.Inference.Search;

namespace Hicr.Engine.Analyses.Planning;

/// <summary>What a work item found, and how many evaluations of Ψ that took.</summary>
internal sealed record ItemResult(string Key, Finding Finding, long Evaluations)
{
    /// <summary>Whether it comes from a version of hicr whose items compute otherwise. No plan asks for it.</summary>
    public bool IsOutdated => Finding is Outdated;
}

/// <summary>The numbers that an item gives. Each kind of item names its own kind of finding.</summary>
internal abstract record Finding;

/// <summary>The optimum at which a search ended.</summary>
internal sealed record Optimum(Fit Fit) : Finding;

/// <summary>Stands for the finding of an item of another <see cref="WorkItem.Revision"/>, which is not read.</summary>
internal sealed record Outdated : Finding;
