using Hicr.Engine;

namespace Hicr.Files.Input.Parquet;

/// <summary>The ways in which a page writes its values. The numbers are the format's.</summary>
internal static class Encodings
{
    public const long Plain = 0;
    public const long RunLength = 3;

    private const long OldDictionary = 2;
    private const long Deltas = 5;
    private const long DeltaLengths = 6;
    private const long DeltaPrefixes = 7;
    private const long Dictionary = 8;
    private const long ByteStreamSplit = 9;

    /// <summary>A page's values. Padding may give more than it has, so take no more than are needed.</summary>
    public static IEnumerable<StoredValue> Decode(Page page, ParquetField field, StoredValue[] dictionary)
    {
        var cursor = new ByteCursor(page.Values);
        return (page.Encoding, field.Physical) switch
        {
            (Plain, PhysicalType.Boolean) => AsValues(PackedNumbers.Bits(page.Values, width: 1, page.Count)),
            (Plain, _) => EndToEnd(cursor, field),
            (OldDictionary or Dictionary, _) => LookUp(cursor, dictionary),
            (RunLength, PhysicalType.Boolean) => Logicals(cursor),
            (Deltas, PhysicalType.Int32 or PhysicalType.Int64) => AsValues(PackedNumbers.Deltas(cursor, page.Count)),
            (DeltaLengths, PhysicalType.ByteArray) => AfterLengths(cursor, page.Count),
            (DeltaPrefixes, _) when field.HoldsBytes => AfterPrefixes(cursor, page.Count, field),
            (ByteStreamSplit, _) when field.Width > 0 => Interleave(page.Values, field),
            _ => throw Unknown(field),
        };
    }

    public static InputException Unknown(ParquetField field) =>
        new(
            $"Column {Wording.Quote(field.Name)} of the Parquet file is damaged, "
                + "or has an encoding that hicr does not know. Save the file again with the usual settings."
        );

    private static IEnumerable<StoredValue> AsValues(IEnumerable<long> numbers) =>
        numbers.Select(number => new StoredValue(number));

    private static StoredValue AsValue(ReadOnlyMemory<byte> bytes, ParquetField field) =>
        field.HoldsBytes ? new StoredValue(0, bytes) : new StoredValue(ByteCursor.ToNumber(bytes.Span));

    private static IEnumerable<StoredValue> EndToEnd(ByteCursor cursor, ParquetField field)
    {
        while (!cursor.Rest.IsEmpty)
            yield return AsValue(field.Width > 0 ? cursor.Take(field.Width) : cursor.TakeCounted(), field);
    }

    private static IEnumerable<StoredValue> Logicals(ByteCursor cursor)
    {
        foreach (var bit in PackedNumbers.Runs(cursor.TakeCounted(), width: 1))
            yield return new StoredValue(bit);
    }

    private static IEnumerable<StoredValue> LookUp(ByteCursor cursor, StoredValue[] dictionary)
    {
        var width = cursor.ReadByte();
        foreach (var entry in PackedNumbers.Runs(cursor.Rest, width))
        {
            if (entry < 0 || entry >= dictionary.Length)
                throw new InvalidDataException("a page refers to a value that is not in its dictionary");
            yield return dictionary[entry];
        }
    }

    /// <summary>Moves past some lengths, and gives them to be read beside what follows them.</summary>
    private static IEnumerable<int> TakeLengths(ByteCursor cursor, long most)
    {
        var start = new ByteCursor(cursor.Rest);
        _ = PackedNumbers.Deltas(cursor, most).Count();
        return PackedNumbers.Deltas(start, most).Select(length => (int)length);
    }

    /// <summary>All lengths come first, and then all texts.</summary>
    private static IEnumerable<StoredValue> AfterLengths(ByteCursor cursor, long most)
    {
        foreach (var length in TakeLengths(cursor, most))
            yield return new StoredValue(0, cursor.Take(length));
    }

    /// <summary>Each text is so many bytes of the one before it, and then an ending of its own.</summary>
    private static IEnumerable<StoredValue> AfterPrefixes(ByteCursor cursor, long most, ParquetField field)
    {
        byte[] text = [];
        foreach (var (shared, ending) in TakeLengths(cursor, most).Zip(AfterLengths(cursor, most)))
        {
            text = [.. new ByteCursor(text).Take(shared).Span, .. ending.Bytes.Span];
            if (field.Width > 0 && text.Length != field.Width)
                throw new InvalidDataException("a value has the wrong width");
            yield return new StoredValue(0, text);
        }
    }

    /// <summary>The first bytes of all values come first, then all their second bytes, and so on.</summary>
    private static IEnumerable<StoredValue> Interleave(ReadOnlyMemory<byte> bytes, ParquetField field)
    {
        var (count, leftOver) = Math.DivRem(bytes.Length, field.Width);
        if (leftOver != 0)
            throw new InvalidDataException("a page ends within a value");
        for (var i = 0; i < count; i++)
        {
            var value = new byte[field.Width];
            for (var place = 0; place < value.Length; place++)
                value[place] = bytes.Span[place * count + i];
            yield return AsValue(value, field);
        }
    }
}
