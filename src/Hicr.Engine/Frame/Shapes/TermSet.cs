namespace Hicr.Engine.Frame.Shapes;

/// <summary>A model's shape terms, in a fixed order that keeps each risk's together.</summary>
internal sealed class TermSet : IEquatable<TermSet>
{
    /// <param name="terms">At most one for each slot, in any order.</param>
    /// <param name="priceOfEach">What each adds to Ψ for having been picked from many.</param>
    public TermSet(IEnumerable<ShapeTerm> terms, double priceOfEach)
    {
        Terms = [.. terms.OrderBy(term => (term.Risk, term.Kind, term.Covariate, term.Partner))];
        PriceOfEach = IsEmpty ? 0 : priceOfEach;
    }

    public static TermSet None { get; } = new([], 0);

    public IReadOnlyList<ShapeTerm> Terms { get; }

    public double PriceOfEach { get; }

    public bool IsEmpty => Terms.Count == 0;

    /// <summary>The size of the term in the same slot as the given one, or 0 if there is none.</summary>
    public int SizeIn(ShapeTerm slot) => Terms.FirstOrDefault(term => term.Slot == slot.Slot).Size;

    /// <summary>The set in which each change takes the place of the term in its slot. Size 0 empties a slot.</summary>
    public TermSet With(IReadOnlyList<ShapeTerm> changes, double priceOfEach)
    {
        var untouched = Terms.Where(term => changes.All(change => change.Slot != term.Slot));
        return new TermSet([.. untouched, .. changes.Where(change => change.Size > 0)], priceOfEach);
    }

    public bool Equals(TermSet? other) =>
        other is not null && PriceOfEach == other.PriceOfEach && Terms.SequenceEqual(other.Terms);

    public override bool Equals(object? obj) => Equals(obj as TermSet);

    public override int GetHashCode() => Terms.Aggregate(0, HashCode.Combine);

    /// <summary>The set's part of an item's key. A cohort has just one price, unless the terms are free.</summary>
    public override string ToString() => string.Join('+', Terms) + (PriceOfEach == 0 ? "/free" : "");
}
