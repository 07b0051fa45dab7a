namespace Hicr.Files.Input.Parquet;

/// <summary>Reads through some bytes, and never past their end. Numbers have their lowest byte first.</summary>
internal sealed class ByteCursor(ReadOnlyMemory<byte> bytes)
{
    /// <summary>What has not been read yet.</summary>
    public ReadOnlyMemory<byte> Rest { get; private set; } = bytes;

    /// <summary>The number in up to eight bytes.</summary>
    public static long ToNumber(ReadOnlySpan<byte> bytes)
    {
        var number = 0L;
        for (var i = 0; i < bytes.Length; i++)
            number |= (long)bytes[i] << (8 * i);
        return number;
    }

    public ReadOnlyMemory<byte> Take(long count)
    {
        if (count < 0 || count > Rest.Length)
            throw new InvalidDataException("a part of it is shorter than it claims");
        var taken = Rest[..(int)count];
        Rest = Rest[(int)count..];
        return taken;
    }

    /// <summary>Takes as many bytes as the next four say.</summary>
    public ReadOnlyMemory<byte> TakeCounted() => Take(ReadNumber(4));

    public byte ReadByte() => Take(1).Span[0];

    public long ReadNumber(int bytes) => ToNumber(Take(bytes).Span);

    /// <summary>Reads a varint: seven bits in each byte, whose eighth says that another follows.</summary>
    public long ReadVarint()
    {
        var number = 0L;
        for (var shift = 0; shift < 64; shift += 7)
        {
            var next = ReadByte();
            number |= (long)(next & 0x7f) << shift;
            if (next < 0x80)
                return number;
        }

        throw new InvalidDataException("a number does not end");
    }

    /// <summary>Reads a varint that counts 0, −1, 1, −2 and so on.</summary>
    public long ReadZigzag()
    {
        var number = ReadVarint();
        return (number >>> 1) ^ -(number & 1);
    }
}
