using Hicr.Engine;

namespace Hicr.Files.Input.Tables;

/// <summary>A stream whose beginning can be studied before it is read, since a pipe cannot be read twice.</summary>
internal sealed class PeekedStream : Stream
{
    // Room for the longest line in any encoding.
    private const int HeadLength = 4 * Limits.LineLength + 4096;
    private readonly Stream source;
    private readonly long limit;
    private long position;

    public PeekedStream(Stream source, long limit = long.MaxValue)
    {
        (this.source, this.limit) = (source, limit);
        var (head, length) = (new byte[4096], 0);
        while (length < HeadLength && Fetch(head.AsSpan(length)) is > 0 and var count)
        {
            length += count;
            if (length == head.Length)
                Array.Resize(ref head, Math.Min(8 * length, HeadLength));
        }

        Head = length == head.Length ? head : head[..length];
    }

    public byte[] Head { get; }

    public bool IsAllInHead => Head.Length < HeadLength;

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => position;
        set => throw new NotSupportedException();
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override int Read(Span<byte> buffer)
    {
        int count;
        if (position < Head.Length)
            Head.AsSpan((int)position, count = Math.Min(buffer.Length, Head.Length - (int)position)).CopyTo(buffer);
        else
            count = IsAllInHead ? 0 : Fetch(buffer);
        position += count;
        return position <= limit
            ? count
            : throw new InputException($"The file unpacks to more than {limit >> 20:N0} MB, which is the limit.");
    }

    public override void Flush() { }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        if (disposing)
            source.Dispose();
        base.Dispose(disposing);
    }

    private int Fetch(Span<byte> buffer)
    {
        try
        {
            return source.Read(buffer);
        }
        catch (InvalidDataException error)
        {
            throw new InputException("The compressed file is damaged or cut short. Copy or pack it again.", error);
        }
    }
}
