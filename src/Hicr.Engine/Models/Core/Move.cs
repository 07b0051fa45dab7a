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
    /// Disturbs one class's coefficients, to leave an optimum that a few extreme people hold in place.
    /// </summary>
    /// <remarks>A kind's number names its items' random streams, so it never changes.</remarks>
    Shake = 5,
}

/// <summary>A move, with a number that picks its class and tells its repeats apart.</summary>
internal readonly record struct Move(MoveKind Kind, int Number)
{
    // Room for more kinds than there are, so that a new one changes no stored number.
    private const int Kinds = 16;

    /// <summary>The kind and the number packed into one, as work items hold them.</summary>
    public int Variant => (int)Kind + Kinds * Number;

    public static Move FromVariant(int variant) => new((MoveKind)(variant % Kinds), variant / Kinds);

    /// <summary>The moves that add a class, so many times each.</summary>
    public static List<Move> Additions(int times) =>
        [.. Repeat(MoveKind.Split, times), .. Repeat(MoveKind.Plant, times)];

    public static IEnumerable<Move> Repeat(MoveKind kind, int count) =>
        Enumerable.Range(0, count).Select(number => new Move(kind, number));
}
