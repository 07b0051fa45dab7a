using Hicr.Engine;

namespace Hicr.Files.Input.Tables;

/// <summary>One row's cells, trimmed. A source fills the same instance again for each row, so reading allocates nothing.</summary>
internal sealed class Row
{
    private char[] letters = new char[256];
    private int[] ends = new int[32];
    private bool[] typed = new bool[32];

    /// <summary>Where the row starts in its file or sheet, from 1.</summary>
    public int Line { get; private set; }

    public int Count { get; private set; }

    public bool StartsQuoted { get; set; }

    public bool IsEmpty => ends[Count] == 0;

    public ReadOnlySpan<char> this[int cell] => letters.AsSpan(ends[cell], ends[cell + 1] - ends[cell]);

    /// <summary>Whether a workbook stores the cell as a number, so that its decimal mark is not in doubt.</summary>
    public bool IsTyped(int cell) => typed[cell];

    public bool IsEmptyFrom(int cell) => cell >= Count || ends[cell] == ends[Count];

    public string[] Texts() => [.. Enumerable.Range(0, Count).Select(cell => this[cell].ToString())];

    public void Start(int line) => (Line, Count, StartsQuoted) = (line, 0, false);

    public void Add(ReadOnlySpan<char> cell, bool isTyped = false)
    {
        if (cell is [<= ' ' or > '~', ..] or [.., <= ' ' or > '~'])
            cell = Trim(cell);
        var start = ends[Count];
        if (Count + 2 > ends.Length || start + cell.Length > letters.Length)
            Grow(start + cell.Length);
        cell.CopyTo(letters.AsSpan(start));
        typed[Count] = isTyped;
        ends[++Count] = start + cell.Length;
    }

    public Row Copy() =>
        new()
        {
            letters = letters[..ends[Count]],
            ends = ends[..(Count + 1)],
            typed = typed[..Count],
            Line = Line,
            Count = Count,
            StartsQuoted = StartsQuoted,
        };

    // Beside spaces, these are invisible too: a zero-width space, a byte-order mark and the end-of-file mark of DOS.
    private static ReadOnlySpan<char> Trim(ReadOnlySpan<char> cell) => cell.Trim().Trim("\u200b\ufeff\u001a").Trim();

    private void Grow(int length)
    {
        if (length > letters.Length)
            Array.Resize(ref letters, 2 * length);
        if (Count + 2 <= ends.Length)
            return;
        if (Count >= Limits.Columns)
            throw new InputException($"Line {Line} has more than {Limits.Columns:N0} columns, which is the limit.");
        Array.Resize(ref ends, Math.Min(2 * ends.Length, Limits.Columns + 1));
        Array.Resize(ref typed, ends.Length);
    }
}
