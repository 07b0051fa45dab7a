using Hicr.Files.Input.Stored;
using Hicr.Files.Input.Tables;

namespace Hicr.Files.Input.Stata;

/// <summary>The strL texts that follow the rows. Each is known by the variable and row where it first stood.</summary>
internal sealed class StataLongTexts
{
    // What an entry of the dictionary takes beside its text, roughly.
    private const int OverheadBytes = 64;

    private static readonly StataRelease Format118 = new(118);

    private readonly StataStream file;
    private readonly StataLayout layout;
    private readonly long start;
    private int variableBytes;

    // A text that is too long for any row is null. The empty text is not stored in the file.
    private readonly Dictionary<(long Variable, long Row), byte[]?> texts = new() { [(0, 0)] = [] };

    /// <summary>Passes the texts, which come next in the file.</summary>
    public StataLongTexts(StataStream file, StataLayout layout)
    {
        this.file = file;
        this.layout = layout;
        file.Expect("<strls>");
        start = file.Position;
        foreach (var (_, length) in Entries())
            file.Skip(length);
        file.Expect("</strls>");
    }

    /// <summary>Takes the texts into memory, since the rows refer to them in no order.</summary>
    public void Load(Limits limits)
    {
        variableBytes = (IsFromHaven119() ? Format118 : file.Release).LongTextVariableBytes;
        file.Position = start;
        var bytesHeld = 0L;
        foreach (var (key, length) in Entries())
        {
            if (length > Limits.LineLength)
            {
                file.Skip(length);
                texts[key] = null;
                continue;
            }

            bytesHeld += length + OverheadBytes;
            limits.RequireMemory(bytesHeld);
            texts[key] = file.Read(length);
        }
    }

    /// <summary>The text that the eight bytes of a row's cell refer to.</summary>
    public ReadOnlySpan<byte> Find(ReadOnlySpan<byte> reference, Row row)
    {
        if (!texts.TryGetValue(Split(reference, variableBytes), out var text))
            throw new InvalidDataException($"row {row.Line} refers to a long text that is not there");
        StoredCells.RequireRoom(row, text?.Length ?? int.MaxValue);
        return StataStream.UpToZero(text);
    }

    private (long Variable, long Row) Split(ReadOnlySpan<byte> reference, int bytes) =>
        ((long)file.ToUnsigned(reference[..bytes]), (long)file.ToUnsigned(reference[bytes..]));

    /// <summary>
    /// In format 119, R's haven divides a reference as format 118 does. That shows in the cell where the first text
    /// stood, which refers to itself.
    /// </summary>
    private bool IsFromHaven119()
    {
        file.Position = start;
        var (variable, row) = Entries().FirstOrDefault().Key;
        var isCell = variable >= 1 && variable <= layout.Variables.Length && row >= 1 && row <= layout.Rows;
        if (file.Release.Number != 119 || !isCell)
            return false;
        file.Position = layout.FirstRow + (row - 1) * layout.RowBytes + layout.Variables[variable - 1].Offset;
        return Split(file.Read(8), Format118.LongTextVariableBytes) == (variable, row);
    }

    /// <summary>Stops before each text, which the caller must read or skip.</summary>
    private IEnumerable<((long Variable, long Row) Key, long Length)> Entries()
    {
        while (file.Release.IsTagged && file.Accept("GSO"))
        {
            var variable = file.ReadCount(4);
            var row = file.ReadCount(file.Release.RowCountBytes);

            // This byte tells text from binary data, and both are read as text.
            file.Skip(1);
            yield return ((variable, row), file.ReadCount(4));
        }
    }
}
