namespace Hicr.Files.Input.Parquet;

/// <summary>Parquet's ways to store whole numbers in few bits. Each is unpacked only when it is asked for.</summary>
internal static class PackedNumbers
{
    private const int MostBits = 64;
    private const int MostInBlock = 1 << 20;

    /// <summary>The numbers of so many bits each that fill some bytes, lowest bit first.</summary>
    public static IEnumerable<long> Bits(ReadOnlyMemory<byte> bytes, int width, long count)
    {
        for (var i = 0L; i < count && (i + 1) * width <= 8L * bytes.Length; i++)
            yield return BitsAt(bytes.Span, i * width, width);
    }

    /// <summary>Runs of one number, mixed with groups of eight that are written out: "RLE/bit-packing".</summary>
    public static IEnumerable<long> Runs(ReadOnlyMemory<byte> bytes, int width)
    {
        RequireWidth(width);
        var cursor = new ByteCursor(bytes);
        while (!cursor.Rest.IsEmpty)
        {
            var header = cursor.ReadVarint();
            var count = int.CreateSaturating(header >>> 1);
            var isRun = (header & 1) == 0;

            // Some writers leave out the padding of the last group.
            var numbers = isRun
                ? Enumerable.Repeat(cursor.ReadNumber((width + 7) / 8), count)
                : Bits(cursor.Take(Math.Min((long)count * width, cursor.Rest.Length)), width, 8L * count);
            foreach (var number in numbers)
                yield return number;
        }
    }

    /// <summary>A first number and the steps from each to the next, in blocks: "DELTA_BINARY_PACKED".</summary>
    /// <param name="cursor">It is left after the numbers once all have been asked for.</param>
    /// <param name="most">How many there can be.</param>
    public static IEnumerable<long> Deltas(ByteCursor cursor, long most)
    {
        var blockSize = cursor.ReadVarint();
        var partsInBlock = cursor.ReadVarint();
        var left = cursor.ReadVarint();
        var number = cursor.ReadZigzag();
        var isSound = blockSize is > 0 and <= MostInBlock && partsInBlock is > 0 and <= MostInBlock;
        if (!isSound || blockSize % (8 * partsInBlock) != 0 || left < 0 || left > most)
            throw new InvalidDataException("a page has impossible counts");
        if (left == 0)
            yield break;
        yield return number;
        left--;

        var partSize = blockSize / partsInBlock;
        while (left > 0)
        {
            var leastStep = cursor.ReadZigzag();
            var widths = cursor.Take(partsInBlock);
            for (var part = 0; part < partsInBlock && left > 0; part++)
            {
                int width = widths.Span[part];
                RequireWidth(width);
                var count = Math.Min(partSize, left);
                foreach (var excess in Bits(cursor.Take(partSize * width / 8), width, count))
                {
                    number = unchecked(number + leastStep + excess);
                    yield return number;
                }

                left -= count;
            }
        }
    }

    private static void RequireWidth(int width)
    {
        if (width > MostBits)
            throw new InvalidDataException($"a page has numbers of {width} bits");
    }

    private static long BitsAt(ReadOnlySpan<byte> bytes, long firstBit, int width)
    {
        var number = 0L;
        for (var taken = 0; taken < width; )
        {
            var (place, shift) = Math.DivRem(firstBit + taken, 8);
            number |= (long)(bytes[(int)place] >> (int)shift) << taken;
            taken += 8 - (int)shift;
        }

        return width == MostBits ? number : number & ((1L << width) - 1);
    }
}
