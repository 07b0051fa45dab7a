using System.Runtime.InteropServices;
using System.Security.Cryptography;
using Hicr.Engine.Models.Likelihood;

namespace Hicr.Engine.Analyses.Planning;

/// <summary>
/// A piece of work whose result depends only on the cohort, the <see cref="ItemSettings"/> and this description.
/// </summary>
internal abstract record WorkItem(Cell Cell)
{
    /// <summary>
    /// Raised whenever an item would give another result, so that a journal never mixes two searches.
    /// </summary>
    public const int Revision = 4;

    /// <summary>Roughly what an item costs on the search sample, against the whole cohort.</summary>
    public const double SampleCost = 0.05;

    // A copy made by `with` is another item, and must not inherit the key.
    protected WorkItem(WorkItem original)
    {
        Cell = original.Cell;
        OnSample = original.OnSample;
        Imputation = original.Imputation;
    }

    /// <summary>The item's name in a journal: equal keys give equal results.</summary>
    public string Key => field ??= $"{Revision}/{Identity}";

    /// <summary>Whether the item sees only a large cohort's search sample.</summary>
    public bool OnSample { get; init; }

    /// <summary>Which of the cohort's imputations it sees, counted from 0.</summary>
    public int Imputation { get; init; }

    /// <summary>A rough running time relative to other items on the same cohort, for progress only.</summary>
    public abstract double Cost { get; }

    private string Identity =>
        $"{Cell}/{Describe()}{(OnSample ? "/sample" : "")}{(Imputation > 0 ? $"/imputation{Imputation}" : "")}";

    /// <summary>Whether a key is that of an item of this revision.</summary>
    public static bool IsCurrent(string key) => key.StartsWith($"{Revision}/", StringComparison.Ordinal);

    /// <summary>The key that an item of any revision has in this one.</summary>
    public static string KeyInThisRevision(string key) => $"{Revision}/{key[(key.IndexOf('/') + 1)..]}";

    /// <summary>Computes the item. Any number of threads may do so on one workspace.</summary>
    public abstract ItemResult Run(Workspace workspace, ItemSettings settings, CancellationToken cancellation);

    /// <summary>A short name for the exact bits of a point.</summary>
    protected static string Digest(double[] point) =>
        Convert.ToHexStringLower(SHA256.HashData(MemoryMarshal.AsBytes(point.AsSpan())), 0, 10);

    /// <summary>Ψ of the item's cell, on the rows that the item sees.</summary>
    protected PsiObjective ObjectiveIn(Workspace workspace, ItemSettings settings, CancellationToken cancellation) =>
        workspace.ObjectiveOf(Cell, settings.Prior, OnSample, Imputation, cancellation);

    /// <summary>What tells the item from the others in its cell.</summary>
    protected abstract string Describe();

    /// <summary>The item's own random stream.</summary>
    /// <remarks>Its name does not follow the revision, so that a published seed keeps giving the same draws.</remarks>
    protected Random CreateRandom(ItemSettings settings) => RandomStreams.Create(settings.Seed, $"1/{Identity}");
}

/// <summary>A work item that finds a <typeparamref name="TFinding"/>.</summary>
internal abstract record WorkItem<TFinding>(Cell Cell) : WorkItem(Cell)
    where TFinding : Finding
{
    /// <summary>This item's finding, which must be among the results.</summary>
    public TFinding FindingIn(IReadOnlyDictionary<string, ItemResult> results) => (TFinding)results[Key].Finding;

    /// <summary>Wraps a finding as this item's result.</summary>
    protected ItemResult Result(TFinding finding, long evaluations) => new(Key, finding, evaluations);
}
