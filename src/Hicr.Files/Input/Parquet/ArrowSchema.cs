using System.Buffers.Text;
using System.Text;

namespace Hicr.Files.Input.Parquet;

/// <summary>
/// The second schema that pandas, R's arrow and Polars put in a file. It alone tells a factor from text, and a duration
/// from a whole number.
/// </summary>
internal static class ArrowSchema
{
    public const string Key = "ARROW:schema";

    // The slots of the tables Message, Schema, Field and Duration.
    private const int MessageHeader = 2;
    private const int SchemaFields = 1;
    private const int FieldTypeKind = 2;
    private const int FieldType = 3;
    private const int FieldDictionary = 4;
    private const int DurationUnit = 0;

    private const int DurationKind = 18;

    // The units 0 to 3 run from seconds to nanoseconds.
    private const int Milliseconds = 1;
    private const int Nanoseconds = 3;

    /// <summary>The fields with what the schema adds. It is in Base64, and lists them in the same order.</summary>
    public static List<ParquetField> Refine(List<ParquetField> fields, string encoded)
    {
        if (!Base64.IsValid(encoded))
            throw FlatTable.Unsound();
        var cursor = new ByteCursor(Convert.FromBase64String(encoded));

        // The message follows its length, before which newer writers put a mark.
        if (cursor.ReadNumber(4) == uint.MaxValue)
            cursor.Take(4);
        var schema = FlatTable.Root(cursor.Rest).Table(MessageHeader) ?? throw FlatTable.Unsound();
        List<FlatTable> described = [.. schema.Tables(SchemaFields).Take(fields.Count + 1)];

        // A program that adds or drops columns may pass the schema on unchanged.
        var isCurrent = described.Count == fields.Count;
        return isCurrent ? [.. fields.Zip(described, Refine)] : fields;
    }

    private static ParquetField Refine(ParquetField field, FlatTable described)
    {
        if (field.Unreadable is not null || !described.HasName(field.Name))
            return field;
        if (described.Table(FieldDictionary) is not null)
            return field with { IsFactor = true };
        if (described.Number(FieldTypeKind, bytes: 1) != DurationKind || field.Physical != PhysicalType.Int64)
            return field;

        var unit = described.Table(FieldType)?.Number(DurationUnit, bytes: 2) ?? Milliseconds;
        if (unit > Nanoseconds)
            throw FlatTable.Unsound();
        return field with { Logical = LogicalType.Duration, Scale = 3 * (int)unit };
    }

    /// <summary>A record of FlatBuffers. It starts with the way back to a list of where each slot's value is.</summary>
    private readonly struct FlatTable(ReadOnlyMemory<byte> buffer, long start)
    {
        private const int NameSlot = 0;

        public static FlatTable Root(ReadOnlyMemory<byte> buffer) => new FlatTable(buffer, 0).TableFrom(0);

        public static InvalidDataException Unsound() => new("its Arrow schema cannot be read");

        public long? Number(int slot, int bytes) => PlaceOf(slot) is { } place ? NumberAt(place, bytes) : null;

        public FlatTable? Table(int slot) => PlaceOf(slot) is { } place ? TableFrom(place) : null;

        public bool HasName(string name)
        {
            if (PlaceOf(NameSlot) is not { } place)
                return false;
            var text = Follow(place);
            return BytesAt(text + 4, NumberAt(text, 4)).SequenceEqual(Encoding.UTF8.GetBytes(name));
        }

        public IEnumerable<FlatTable> Tables(int slot)
        {
            var list = Follow(PlaceOf(slot) ?? throw Unsound());
            var count = NumberAt(list, 4);
            for (var i = 1L; i <= count; i++)
                yield return TableFrom(list + 4 * i);
        }

        private FlatTable TableFrom(long reference) => new(buffer, Follow(reference));

        private long Follow(long reference) => reference + NumberAt(reference, 4);

        /// <summary>Null if the slot is empty. The list of slots begins with its own size and the table's.</summary>
        private long? PlaceOf(int slot)
        {
            var slots = start - (int)NumberAt(start, 4);
            var entry = 4 + 2 * slot;
            var offset = entry < NumberAt(slots, 2) ? NumberAt(slots + entry, 2) : 0;
            return offset == 0 ? null : start + offset;
        }

        private long NumberAt(long place, int bytes) => ByteCursor.ToNumber(BytesAt(place, bytes));

        private ReadOnlySpan<byte> BytesAt(long place, long count) =>
            place >= 0 && place + count <= buffer.Length ? buffer.Span.Slice((int)place, (int)count) : throw Unsound();
    }
}
