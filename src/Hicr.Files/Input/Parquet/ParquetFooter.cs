using Hicr.Engine;
using Hicr.Files.Input.Stored;

namespace Hicr.Files.Input.Parquet;

/// <summary>The values of one column in one group of rows.</summary>
/// <param name="Start">Where its first page is in the file.</param>
/// <param name="Rows">How many rows it covers.</param>
/// <param name="Codec">How its pages are packed.</param>
/// <param name="UnpackedBytes">The size that it claims once they are unpacked.</param>
internal sealed record ColumnChunk(long Start, long Rows, long Codec, long UnpackedBytes);

/// <summary>The end of a Parquet file, which says what its columns are and where their values lie.</summary>
internal sealed class ParquetFooter
{
    // The footer's length, and the signature again.
    private const int TailBytes = 8;

    // The fields of the footer.
    private const int SchemaField = 2;
    private const int RowsField = 3;
    private const int GroupsField = 4;
    private const int PropertiesField = 5;

    // The fields of a row group.
    private const int GroupChunksField = 1;
    private const int GroupRowsField = 3;

    // The fields of a chunk, and of its details.
    private const int OtherFileField = 1;
    private const int DetailsField = 3;
    private const int EncryptionField = 8;
    private const int TypeField = 1;
    private const int CodecField = 4;
    private const int ValuesField = 5;
    private const int UnpackedBytesField = 6;
    private const int FirstDataPageField = 9;
    private const int DictionaryPageField = 11;

    private readonly ThriftStruct footer;
    private readonly int leaves;

    public ParquetFooter(Stream file, Limits limits)
    {
        footer = new ThriftStruct(ReadBytes(file));
        var rows = footer.Count(RowsField);
        StoredTable.RequireSize(rows, footer.Structs(SchemaField).LongCount() - 1, limits);
        if (footer.Structs(GroupsField).Sum(group => (double)group.Count(GroupRowsField)) != rows)
            throw new InvalidDataException($"its groups of rows do not add up to the {rows:N0} that it claims");
        Rows = (int)rows;

        (var fields, leaves) = ParquetSchema.Read(footer.Structs(SchemaField));
        Fields = Property(ArrowSchema.Key) is { } arrow ? ArrowSchema.Refine(fields, arrow) : fields;
    }

    public int Rows { get; }

    public IReadOnlyList<ParquetField> Fields { get; }

    /// <summary>For each of the given columns, its chunks in the order of the rows.</summary>
    public List<ColumnChunk>[] ChunksOf(ParquetField[] fields)
    {
        var chunks = Array.ConvertAll(fields, _ => new List<ColumnChunk>());
        foreach (var group in footer.Structs(GroupsField))
        {
            var rows = group.Count(GroupRowsField);
            if (rows == 0)
                continue;
            ThriftStruct[] all = [.. group.Structs(GroupChunksField).Take(leaves + 1)];
            if (all.Length != leaves)
                throw new InvalidDataException("a group of rows has other columns than the file");
            foreach (var (i, field) in fields.Index())
                chunks[i].Add(ReadChunk(all[field.Leaf], field, rows));
        }

        return chunks;
    }

    public static InputException Encrypted() =>
        new("The Parquet file is encrypted. Save the table again without encryption.");

    private static byte[] ReadBytes(Stream file)
    {
        var tail = new byte[TailBytes];
        file.Position = Math.Max(0, file.Length - TailBytes);
        file.ReadExactly(tail);
        if (tail.AsSpan().EndsWith("PARE"u8))
            throw Encrypted();
        var length = ByteCursor.ToNumber(tail.AsSpan(0, 4));
        if (!tail.AsSpan().EndsWith("PAR1"u8) || length > file.Length - TailBytes)
            throw new InvalidDataException("it does not end with its list of columns");
        PageBudget.RequirePartSize(length);

        var bytes = new byte[length];
        file.Position = file.Length - TailBytes - length;
        file.ReadExactly(bytes);
        return bytes;
    }

    private static ColumnChunk ReadChunk(ThriftStruct chunk, ParquetField field, long rows)
    {
        if (chunk.Struct(EncryptionField) is not null)
            throw Encrypted();
        if (chunk.Text(OtherFileField) is { Length: > 0 })
            throw new InputException("The Parquet file only lists other files. Save the table as a single file.");
        var details = chunk.RequiredStruct(DetailsField);
        if (details.Count(TypeField) != (long)field.Physical || details.Count(ValuesField) != rows)
            throw new InvalidDataException($"column {Wording.Quote(field.Name)} is described in two different ways");

        // Some writers put 0 for a dictionary that is not there.
        var start = details.Count(FirstDataPageField);
        if (details.Number(DictionaryPageField) is > 0 and var dictionary)
            start = Math.Min(start, dictionary);
        return new ColumnChunk(start, rows, details.Count(CodecField), details.Count(UnpackedBytesField));
    }

    /// <summary>One of the writer's own notes, each of which is a key and a value.</summary>
    private string? Property(string key) =>
        footer
            .Structs(PropertiesField)
            .Where(pair => pair.Text(1) == key)
            .Select(pair => pair.Text(2))
            .FirstOrDefault();
}
