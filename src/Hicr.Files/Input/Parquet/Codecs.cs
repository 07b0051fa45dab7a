using System.IO.Compression;
using Hicr.Engine;
using K4os.Compression.LZ4;
using Snappier;
using ZstdSharp;

namespace Hicr.Files.Input.Parquet;

/// <summary>Unpacks a page into the size that it claims, and never into more.</summary>
/// <remarks>Each library is called from a method of its own, so that it is loaded only if a file needs it.</remarks>
internal static class Codecs
{
    public const long None = 0;

    private const int Failed = -1;

    public static ReadOnlyMemory<byte> Unpack(long codec, ReadOnlyMemory<byte> packed, long size)
    {
        // A page of nulls may have no bytes at all, not even those of an empty archive.
        if (codec == None || size == 0)
            return size == 0 || packed.Length == size ? packed[..(int)size] : throw WrongSize();

        var unpacked = GC.AllocateUninitializedArray<byte>((int)size);
        return TryUnpack(codec, packed.Span, unpacked) == size ? unpacked : throw WrongSize();
    }

    private static InvalidDataException WrongSize() => new("a page does not unpack to the size that it claims");

    /// <summary>The number of bytes that came out, or <see cref="Failed"/>.</summary>
    private static int TryUnpack(long codec, ReadOnlySpan<byte> packed, Span<byte> unpacked)
    {
        try
        {
            return codec switch
            {
                1 => FromSnappy(packed, unpacked),
                2 => FromGzip(packed, unpacked),
                4 => BrotliDecoder.TryDecompress(packed, unpacked, out var written) ? written : Failed,
                6 => FromZstandard(packed, unpacked),
                7 => FromLz4(packed, unpacked),
                _ => throw new InputException(
                    "The Parquet file is packed with LZO, Hadoop's LZ4 or an unknown method. "
                        + "Save it with snappy, zstd or gzip."
                ),
            };
        }
        catch (Exception error) when (error is not (InputException or OutOfMemoryException))
        {
            // The libraries each have their own exceptions for damaged input.
            return Failed;
        }
    }

    private static int FromSnappy(ReadOnlySpan<byte> packed, Span<byte> unpacked) =>
        Snappy.GetUncompressedLength(packed) == unpacked.Length ? Snappy.Decompress(packed, unpacked) : Failed;

    private static int FromGzip(ReadOnlySpan<byte> packed, Span<byte> unpacked)
    {
        using var gzip = new GZipStream(new MemoryStream(packed.ToArray()), CompressionMode.Decompress);
        gzip.ReadExactly(unpacked);
        return gzip.ReadByte() < 0 ? unpacked.Length : Failed;
    }

    private static int FromZstandard(ReadOnlySpan<byte> packed, Span<byte> unpacked)
    {
        using var decompressor = new Decompressor();
        return decompressor.Unwrap(packed, unpacked);
    }

    private static int FromLz4(ReadOnlySpan<byte> packed, Span<byte> unpacked) => LZ4Codec.Decode(packed, unpacked);
}
