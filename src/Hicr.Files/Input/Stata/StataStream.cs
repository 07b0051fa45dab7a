using System.Text;

namespace Hicr.Files.Input.Stata;

/// <summary>Reads the fields of a .dta file. No length is believed that the rest of the file could not hold.</summary>
internal sealed class StataStream(Stream file)
{
    private readonly long length = file.Length;

    public StataRelease Release { get; set; }

    public bool IsBigEndian { get; set; }

    public long Position
    {
        get => file.Position;
        set => file.Position = value;
    }

    public long Remaining => length - file.Position;

    /// <summary>A text in a field of fixed width. What follows its first zero is left from earlier texts.</summary>
    public static ReadOnlySpan<byte> UpToZero(ReadOnlySpan<byte> field)
    {
        var end = field.IndexOf((byte)0);
        return end < 0 ? field : field[..end];
    }

    /// <summary>The number in up to eight bytes, in the file's byte order.</summary>
    public ulong ToUnsigned(ReadOnlySpan<byte> field)
    {
        var number = 0UL;
        for (var i = 0; i < field.Length; i++)
            number = (number << 8) | field[IsBigEndian ? i : field.Length - 1 - i];
        return number;
    }

    /// <summary>Reads a count or a length. One too large for a long is given as the largest.</summary>
    public long ReadCount(int bytes) => long.CreateSaturating(ToUnsigned(Read(bytes)));

    public byte[] Read(long bytes)
    {
        Require(bytes);
        if (bytes > Array.MaxLength)
            throw new InvalidDataException("one of its parts is larger than Stata allows");
        var field = new byte[bytes];
        file.ReadExactly(field);
        return field;
    }

    public void Fill(Span<byte> buffer) => file.ReadExactly(buffer);

    public void Skip(long bytes)
    {
        Require(bytes);
        file.Seek(bytes, SeekOrigin.Current);
    }

    /// <summary>Passes the given tags, which must come next. An untagged file has none.</summary>
    public void Expect(string tags)
    {
        if (Release.IsTagged && !Ascii.Equals(Read(tags.Length), tags))
            throw new InvalidDataException($"{tags} is not where it belongs");
    }

    /// <summary>Passes a tag if it comes next.</summary>
    public bool Accept(string tag)
    {
        if (Ascii.Equals(Read(tag.Length), tag))
            return true;
        Position -= tag.Length;
        return false;
    }

    private void Require(long bytes)
    {
        if (bytes > Remaining)
            throw new EndOfStreamException();
    }
}
