namespace Hicr.Engine.Models.Core;

/// <summary>
/// How a fit becomes a start for another search. If a move adds a class and the fit has enough already, one is dropped
/// first.
/// </summary>
internal enum MoveKind
{
    /// <summary>Changes nothing but the knots.</summary>
    Keep,

    /// <summary>Takes a class away.</summary>
    Drop,

    /// <summary>Cuts a class into halves that lean opposite ways.</summary>
    Split,

    /// <summary>Adds a small class that differs much from its parent.</summary>
    Plant,

    /// <summary>
    /// Adds a handful of people with a huge hazard of one risk. The earliest events often make such a class, and random
    /// starts seldom find it.
    /// </summary>
    Outliers,

    /// <summary>
    /// Disturbs one class's coefficients, to leave an optimum that a few extreme people hold in place.
    /// </summary>
    Shake,
}

/// <summary>A move, with a number that picks its class or risk and tells its repeats apart.</summary>
internal readonly record struct Move(MoveKind Kind, int Number)
{
    // Room for more kinds than there are, so that a new one changes no stored number.
    private const int Kinds = 16;

    /// <summary>The kind and the number packed into one, as work items hold them.</summary>
    public int Variant => (int)Kind + Kinds * Number;

    public static Move FromVariant(int variant) => new((MoveKind)(variant % Kinds), variant / Kinds);

    public static IEnumerable<Move> Repeat(MoveKind kind, int count) =>
        Enumerable.Range(0, count).Select(number => new Move(kind, number));
}
