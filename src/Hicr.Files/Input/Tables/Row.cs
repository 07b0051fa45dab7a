using Hicr.Engine;

namespace Hicr.Files.Input.Tables;

/// <summary>
/// One row's cells, trimmed. A table fills the same instance again for each row, so reading allocates nothing.
/// </summary>
internal sealed class Row
{
    // As invisible as spaces: a zero-width space, a byte-order mark and the end-of-file mark of DOS.
    private const string InvisibleMarks = "\u200b\ufeff\u001a";

    // The cells lie end to end in letters. Cell i runs from bounds[i] up to bounds[i + 1].
    private char[] letters = new char[256];
    private int[] bounds = new int[32];
    private bool[] storedAsNumber = new bool[32];

    /// <summary>Where the row starts in its file or sheet, from 1.</summary>
    public int Line { get; private set; }

    /// <summary>The number of cells.</summary>
    public int Count { get; private set; }

    /// <summary>Whether the first cell was in quotes, as R's row names are.</summary>
    public bool StartsQuoted { get; set; }

    public bool IsEmpty => TotalLength == 0;

    /// <summary>The characters in all cells.</summary>
    public int TotalLength => bounds[Count];

    public ReadOnlySpan<char> this[int cell] => letters.AsSpan(bounds[cell], bounds[cell + 1] - bounds[cell]);

    /// <summary>Whether the file stores the cell as a number, so that its decimal mark is not in doubt.</summary>
    public bool IsStoredAsNumber(int cell) => storedAsNumber[cell];

    /// <summary>Whether this cell and all after it are empty or absent.</summary>
    public bool IsEmptyFrom(int cell) => cell >= Count || bounds[cell] == TotalLength;

    public string[] Texts() => [.. Enumerable.Range(0, Count).Select(cell => this[cell].ToString())];

    /// <summary>Empties the row, to be filled from the given line.</summary>
    public void Start(int line)
    {
        Line = line;
        Count = 0;
        StartsQuoted = false;
    }

    public void Add(ReadOnlySpan<char> cell, bool isStoredAsNumber = false)
    {
        // Trimming is slow, and hardly any cell needs it.
        if (!cell.IsEmpty && !(IsVisibleAscii(cell[0]) && IsVisibleAscii(cell[^1])))
            cell = Trim(cell);

        var start = TotalLength;
        var end = start + cell.Length;
        if (end > letters.Length)
            Array.Resize(ref letters, 2 * end);
        if (Count + 1 >= bounds.Length)
            MakeRoomForMoreCells();

        cell.CopyTo(letters.AsSpan(start));
        storedAsNumber[Count] = isStoredAsNumber;
        Count++;
        bounds[Count] = end;
    }

    /// <summary>A row that keeps these cells when this one is filled again.</summary>
    public Row Copy()
    {
        return new Row
        {
            letters = letters[..TotalLength],
            bounds = bounds[..(Count + 1)],
            storedAsNumber = storedAsNumber[..Count],
            Line = Line,
            Count = Count,
            StartsQuoted = StartsQuoted,
        };
    }

    private static bool IsVisibleAscii(char letter) => char.IsBetween(letter, '!', '~');

    private static ReadOnlySpan<char> Trim(ReadOnlySpan<char> cell) => cell.Trim().Trim(InvisibleMarks).Trim();

    private void MakeRoomForMoreCells()
    {
        if (Count >= Limits.Columns)
            throw new InputException($"Line {Line} has more than {Limits.Columns:N0} columns, which is the limit.");
        Array.Resize(ref bounds, Math.Min(2 * bounds.Length, Limits.Columns + 1));
        Array.Resize(ref storedAsNumber, bounds.Length);
    }
}
