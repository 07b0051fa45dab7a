using Hicr.Engine;

namespace Hicr.Files.Input.Tables;

/// <summary>A stream whose beginning can be studied before it is read, since a pipe cannot be read twice.</summary>
internal sealed class PeekedStream : Stream
{
    // Room for the longest line in any encoding, at four bytes a character.
    private const int LongestHead = 4 * Limits.LineLength + FirstBufferSize;

    // The buffer for the head starts small, since most files are.
    private const int FirstBufferSize = 4096;
    private const int BufferGrowth = 8;

    private readonly Stream source;
    private readonly long mostBytes;
    private long position;

    /// <summary>Reads the head of a source. Reading more than <paramref name="mostBytes"/> in all is refused.</summary>
    public PeekedStream(Stream source, long mostBytes = long.MaxValue)
    {
        this.source = source;
        this.mostBytes = mostBytes;
        Head = ReadHead();
    }

    /// <summary>The first few megabytes. Reading the stream gives them again.</summary>
    public byte[] Head { get; }

    public bool IsAllInHead => Head.Length < LongestHead;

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
        var count = 0;
        if (position < Head.Length)
        {
            var unread = Head.AsSpan((int)position);
            count = Math.Min(buffer.Length, unread.Length);
            unread[..count].CopyTo(buffer);
        }
        else if (!IsAllInHead)
        {
            count = ReadSource(buffer);
        }

        position += count;
        if (position > mostBytes)
            throw Limits.UnpacksTooFar(mostBytes);
        return count;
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

    private byte[] ReadHead()
    {
        var head = new byte[FirstBufferSize];
        var length = 0;
        while (length < LongestHead)
        {
            var count = ReadSource(head.AsSpan(length));
            if (count == 0)
                return head[..length];
            length += count;
            if (length == head.Length)
                Array.Resize(ref head, Math.Min(BufferGrowth * length, LongestHead));
        }

        return head;
    }

    private int ReadSource(Span<byte> buffer)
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
