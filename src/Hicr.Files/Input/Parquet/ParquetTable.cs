using Hicr.Files.Input.Doubts;
using Hicr.Files.Input.Stored;
using Hicr.Files.Input.Tables;

namespace Hicr.Files.Input.Parquet;

/// <summary>A Parquet file. Only the selected columns are unpacked, side by side and a page at a time.</summary>
/// <remarks>
/// The package Parquet.Net is not used: its version 6.1.0 never returns from some damaged files, cannot be told how far
/// a page may unpack, and fails on the logical values in Arrow's version 2 pages.
/// </remarks>
internal sealed class ParquetTable : StoredTable
{
    public const string Format = "Parquet";

    private readonly Stream file;
    private readonly Limits limits;
    private readonly ParquetFooter footer;
    private readonly ParquetField[] fields;
    private readonly Dictionary<int, ColumnReader> readerByPlace = [];
    private int[] selected = [];
    private IEnumerator<StoredValue?>[] columns = [];

    public ParquetTable(Stream file, Limits limits)
        : base(file, Format, limits)
    {
        this.file = file;
        this.limits = limits;
        footer = new ParquetFooter(file, limits);
        var byReadability = footer.Fields.ToLookup(field => field.Unreadable is null);
        fields = [.. byReadability[true]];
        Header = HeaderOf(fields.Select(field => field.Name)) with
        {
            Unreadable = [.. byReadability[false].Select(field => (field.Name, field.Unreadable!))],
        };
    }

    public override Header Header { get; }

    protected override int RowCount => footer.Rows;

    /// <summary>
    /// Whether a file begins like Parquet, plain or encrypted. A table of text may start with a column called PAR1 or
    /// PARENT, so a byte that no text has must follow.
    /// </summary>
    public static bool HasSignature(ReadOnlySpan<byte> head)
    {
        const int BytesToLookAt = 16;
        var hasMark = head.StartsWith("PAR1"u8) || head.StartsWith("PARE"u8);
        return hasMark && head[..Math.Min(head.Length, BytesToLookAt)].ContainsAny<byte>(0, 0x15);
    }

    public override int[] Select(int[] places)
    {
        selected = places;
        return [.. Enumerable.Range(0, places.Length)];
    }

    public override IReadOnlyList<string>? LevelsOf(int place)
    {
        var field = fields[place];
        if (!field.IsFactor)
            return null;

        // Only the categories that are text are stored in their order. Numbers have their own.
        var isText = field is { Physical: PhysicalType.ByteArray, Logical: LogicalType.AsStored };
        var entries = isText ? readerByPlace[place].FirstEntries : null;
        return Array.ConvertAll(entries ?? [], entry => Cells.Decode(entry.Bytes.Span));
    }

    public override void Tell(Notices notices, bool blanksAreCensored)
    {
        base.Tell(notices, blanksAreCensored);
        foreach (var place in selected.Where(place => fields[place].Logical == LogicalType.Duration))
            notices.Note($"Column {Wording.Quote(fields[place].Name)} holds durations, which were read as days.");
    }

    protected override void Fill(Row row)
    {
        if (row.Line == 1)
            OpenColumns();
        for (var i = 0; i < columns.Length; i++)
        {
            // The footer has shown that each column's chunks cover all rows.
            columns[i].MoveNext();
            if (columns[i].Current is { } value)
                Cells.Add(row, fields[selected[i]], value);
            else
                row.Add("");
        }
    }

    private void OpenColumns()
    {
        var chunks = footer.ChunksOf(Array.ConvertAll(selected, place => fields[place]));
        limits.RequireUnpackedSize(chunks.Sum(column => column.Sum(chunk => (double)chunk.UnpackedBytes)));
        var budget = new PageBudget(limits);
        foreach (var place in selected)
            readerByPlace[place] = new ColumnReader(file, fields[place], budget);
        columns = [.. selected.Select((place, i) => readerByPlace[place].Values(chunks[i]).GetEnumerator())];
    }
}
