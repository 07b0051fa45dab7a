using System.IO.Hashing;

namespace Hicr.Files.Input.Parquet;

/// <summary>A page, unpacked.</summary>
/// <param name="IsDictionary">Whether it lists the different values, to which later pages refer by number.</param>
/// <param name="Count">Its rows, or the entries of a dictionary.</param>
/// <param name="Encoding">How its values are written.</param>
/// <param name="Presence">For an optional column, runs of 1 for a row with a value and 0 for a null.</param>
/// <param name="Values">The values that are not null.</param>
internal sealed record Page(
    bool IsDictionary,
    long Count,
    long Encoding,
    ReadOnlyMemory<byte> Presence,
    ReadOnlyMemory<byte> Values
)
{
    /// <summary>What the budget holds for it.</summary>
    public long BytesHeld { get; init; }
}

/// <summary>Reads the pages of a column's chunk, one after the other.</summary>
internal sealed class PageReader(Stream file, ParquetField field, ColumnChunk chunk, PageBudget budget)
{
    // The kinds of page.
    private const int DataPage = 0;
    private const int DictionaryPage = 2;
    private const int DataPageV2 = 3;

    // The fields of a page's header.
    private const int KindField = 1;
    private const int UnpackedSizeField = 2;
    private const int PackedSizeField = 3;
    private const int ChecksumField = 4;
    private const int DataDetailsField = 5;
    private const int DictionaryDetailsField = 7;
    private const int V2DetailsField = 8;

    // The fields of its details.
    private const int CountField = 1;
    private const int EncodingField = 2;
    private const int PresenceEncodingField = 3;
    private const int V2EncodingField = 4;
    private const int V2PresenceBytesField = 5;
    private const int V2RepetitionBytesField = 6;
    private const int V2IsPackedField = 7;

    // A header does not say how long it is. Nearly all are short, but one may quote its page's longest text.
    private const int UsualHeaderBytes = 1 << 10;
    private const int MostHeaderBytes = 1 << 22;
    private const int HeaderGrowth = 16;

    private long position = chunk.Start;

    public Page Next()
    {
        var header = ReadHeader();
        var size = header.Count(UnpackedSizeField);
        var bytesHeld = Math.Max(size, header.Count(PackedSizeField));
        budget.Hold(bytesHeld);
        var packed = ReadBody(header);
        var page = header.Count(KindField) switch
        {
            DictionaryPage => AsDictionary(header.RequiredStruct(DictionaryDetailsField), packed, size),
            DataPage => AsData(header.RequiredStruct(DataDetailsField), packed, size),
            DataPageV2 => AsDataV2(header.RequiredStruct(V2DetailsField), packed, size),
            _ => throw new InvalidDataException("a page is of an unknown kind"),
        };
        return page with { BytesHeld = bytesHeld };
    }

    private ThriftStruct ReadHeader()
    {
        for (var window = UsualHeaderBytes; ; window *= HeaderGrowth)
        {
            var bytes = Read(Math.Clamp(file.Length - position, 0, window));
            try
            {
                var header = new ThriftStruct(bytes);
                position += header.Measure();
                return header;
            }
            catch (InvalidDataException) when (bytes.Length == window && window < MostHeaderBytes)
            {
                // The header may go on past the window.
            }
        }
    }

    private byte[] ReadBody(ThriftStruct header)
    {
        var size = header.Count(PackedSizeField);
        var body = Read(size);
        position += size;
        if (header.Number(ChecksumField) is { } checksum && (uint)checksum != Crc32.HashToUInt32(body))
            throw new InvalidDataException("a page does not match its checksum");
        return body;
    }

    private byte[] Read(long count)
    {
        if (count > file.Length - position)
            throw new EndOfStreamException();
        var bytes = new byte[count];
        file.Position = position;
        file.ReadExactly(bytes);
        return bytes;
    }

    private Page AsDictionary(ThriftStruct details, byte[] packed, long size)
    {
        var values = Codecs.Unpack(chunk.Codec, packed, size);
        return new Page(IsDictionary: true, details.Count(CountField), Encodings.Plain, default, values);
    }

    private Page AsData(ThriftStruct details, byte[] packed, long size)
    {
        if (field.IsOptional && details.Count(PresenceEncodingField) != Encodings.RunLength)
            throw Encodings.Unknown(field);
        var body = new ByteCursor(Codecs.Unpack(chunk.Codec, packed, size));
        var presence = field.IsOptional ? body.TakeCounted() : default;
        var encoding = details.Count(EncodingField);
        return new Page(IsDictionary: false, details.Count(CountField), encoding, presence, body.Rest);
    }

    /// <summary>In the second version only the values are packed, and even they need not be.</summary>
    private Page AsDataV2(ThriftStruct details, byte[] packed, long size)
    {
        var body = new ByteCursor(packed);
        body.Take(details.Count(V2RepetitionBytesField));
        var presence = body.Take(details.Count(V2PresenceBytesField));
        var valueBytes = size - (packed.Length - body.Rest.Length);
        if (valueBytes < 0)
            throw new InvalidDataException("a page is smaller than its parts");

        var codec = details.IsFalse(V2IsPackedField) ? Codecs.None : chunk.Codec;
        var values = Codecs.Unpack(codec, body.Rest, valueBytes);
        var encoding = details.Count(V2EncodingField);
        return new Page(IsDictionary: false, details.Count(CountField), encoding, presence, values);
    }
}
