using Hicr.Engine;

namespace Hicr.Files.Input.Tables;

/// <summary>A row taken for the header, and what the rows below it must look like.</summary>
/// <param name="Line">Where it is in its file or sheet, from 1.</param>
/// <param name="Names">A name for each column; empty where there is none.</param>
/// <param name="UsualWidth">How many cells most of the first rows have.</param>
internal sealed record Header(int Line, string[] Names, int UsualWidth)
{
    /// <summary>The number of columns up to the last that has a name.</summary>
    public int NamedWidth { get; } = Array.FindLastIndex(Names, name => name.Length > 0) + 1;

    public HeaderScore Score { get; init; }

    /// <summary>How many of the names are words, and not numbers.</summary>
    public int Words { get; init; }

    /// <summary>How many rows above it are not empty.</summary>
    public int RowsAbove { get; init; }

    /// <summary>Whether the first column is one for which the header had no cell, as R writes row names.</summary>
    public bool HasRowNames { get; init; }

    /// <summary>The file's further columns, which hold nothing that a cell could, each with what it holds.</summary>
    public IReadOnlyList<(string Name, string Content)> Unreadable { get; init; } = [];

    /// <summary>Why reading under this header might go wrong unnoticed; null if there is no such reason.</summary>
    public string? Doubt { get; init; }

    public void RefuseIfDoubtful()
    {
        if (Doubt is not null)
            throw new InputException(Doubt);
    }

    /// <summary>Whether the row's cells line up with the names. Only empty cells at the end may come and go.</summary>
    public bool Fits(Row row)
    {
        if (row.Count < NamedWidth)
            return false;
        if (row.Count == UsualWidth)
            return row.IsEmptyFrom(Names.Length);

        // A row that is wider than usual may have been pushed along by a stray separator, even if it ends empty.
        return row.Count <= Math.Max(UsualWidth, Names.Length) && row.IsEmptyFrom(NamedWidth);
    }
}

/// <summary>How convincing a header is. Each part counts only where those before it are equal.</summary>
/// <param name="Matches">How many of the wanted names it has.</param>
/// <param name="FitsRows">Whether at least half of the rows below line up with it.</param>
/// <param name="Splits">Whether the separator gives more than one column.</param>
/// <param name="NamesAll">Whether it has a cell for every column, so that none must be taken for row names.</param>
internal readonly record struct HeaderScore(int Matches, bool FitsRows, bool Splits, bool NamesAll)
{
    private (int, bool, bool, bool) Parts => (Matches, FitsRows, Splits, NamesAll);

    public bool IsBetterThan(HeaderScore other) => Parts.CompareTo(other.Parts) > 0;
}
