using System.Security.Cryptography;
using Google.Protobuf;

namespace Hicr.Messages;

/// <summary>
/// The envelope of a stored event: a format number, and a checksum because SQLite does not notice a changed byte.
/// </summary>
internal static class JournalFormat
{
    /// <summary>
    /// Raised whenever an older hicr would misread what is written. Every earlier format stays readable.
    /// </summary>
    public const uint Current = 1;

    public static byte[] Wrap(byte[] body) =>
        new Proto.Envelope
        {
            Format = Current,
            Body = UnsafeByteOperations.UnsafeWrap(body),
            Checksum = UnsafeByteOperations.UnsafeWrap(SHA256.HashData(body)),
        }.ToByteArray();

    public static ReadOnlySpan<byte> Unwrap(byte[] stored)
    {
        var envelope = Proto.Envelope.Parser.ParseFrom(stored);
        RefuseNewer(envelope.Format);
        return envelope.Checksum.Span.SequenceEqual(SHA256.HashData(envelope.Body.Span))
            ? envelope.Body.Span
            : throw new InvalidDataException("It is damaged: a record does not match its checksum.");
    }

    public static void RefuseNewer(uint format)
    {
        if (format > Current)
            throw new InvalidDataException(
                $"It has format {format}, and this version reads formats up to {Current}: it needs a newer hicr."
            );
    }
}
