namespace Hicr.Files.Input.Stata;

/// <summary>Stata's numbers. The largest values of each type stand for the missing values . and .a to .z.</summary>
internal static class StataNumbers
{
    private const int Letters = 26;

    // The bits of the first missing value of each floating type, and the step to the next.
    private const long FloatMissing = 0x7f00_0000;
    private const long FloatStep = 0x800;
    private const long DoubleMissing = 0x7fe0_0000_0000_0000;
    private const long DoubleStep = 0x100_0000_0000;

    private static readonly string[] Markers =
    [
        ".",
        .. Enumerable.Range('a', Letters).Select(code => $".{(char)code}"),
    ];

    /// <summary>How Stata writes the missing value with these bits; null if they are a number.</summary>
    public static string? MissingMarker(ulong bits, StataType type)
    {
        var (signed, firstMissing, step) = type switch
        {
            StataType.Byte => ((sbyte)bits, sbyte.MaxValue - Letters, 1),
            StataType.Int => ((short)bits, short.MaxValue - Letters, 1),
            StataType.Long => ((int)bits, int.MaxValue - Letters, 1),
            StataType.Float => ((int)bits, FloatMissing, FloatStep),
            _ => ((long)bits, DoubleMissing, DoubleStep),
        };
        if (signed < firstMissing)
            return double.IsNaN(Value(bits, type)) ? Markers[0] : null;
        var letter = (signed - firstMissing) / step;
        return Markers[letter <= Letters ? letter : 0];
    }

    public static double Value(ulong bits, StataType type) =>
        type switch
        {
            StataType.Byte => (sbyte)bits,
            StataType.Int => (short)bits,
            StataType.Long => (double)(int)bits,
            StataType.Float => BitConverter.UInt32BitsToSingle((uint)bits),
            _ => BitConverter.UInt64BitsToDouble(bits),
        };
}
