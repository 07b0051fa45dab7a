using Hicr.Engine;

namespace Hicr.Files.Input.Tables;

/// <summary>A row taken for the header, and what the rows below it must look like.</summary>
/// <param name="Line">Where it is.</param>
/// <param name="Names">A name for each column; empty where there is none.</param>
/// <param name="UsualWidth">How many cells most of the first rows have.</param>
internal sealed record Header(int Line, string[] Names, int UsualWidth)
{
    /// <summary>The number of columns up to the last that has a name.</summary>
    public int NamedWidth { get; } = Array.FindLastIndex(Names, name => name.Length > 0) + 1;

    /// <summary>How well the separator did to give this header. The parts are compared in order.</summary>
    public (int Matches, bool FitsRows, bool Splits, bool NamesAll) Score { get; init; }

    /// <summary>How many of the names are not numbers.</summary>
    public int Words { get; init; }

    public int RowsAbove { get; init; }

    /// <summary>Whether the first column is one for which the header had no cell.</summary>
    public bool HasRowNames { get; init; }

    /// <summary>Why reading under this header might go wrong unnoticed.</summary>
    public string? Doubt { get; init; }

    public Header Checked() => Doubt is null ? this : throw new InputException(Doubt);

    /// <summary>Only empty cells at the end may come and go. A row wider than usual may have been pushed along by a stray separator.</summary>
    public bool Fits(Row row) =>
        row.Count >= NamedWidth
        && (
            row.Count == UsualWidth
                ? row.IsEmptyFrom(Names.Length)
                : row.Count <= Math.Max(UsualWidth, Names.Length) && row.IsEmptyFrom(NamedWidth)
        );
}
