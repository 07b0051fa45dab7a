using System.Numerics;

namespace Hicr.Files.Input.Columns;

/// <summary>
/// Hashes of 64 bits that are the same in every run. Among a million rows, .NET's own 32 bits would often collide.
/// </summary>
internal static class Fingerprint
{
    // 2⁶⁴ over the golden ratio, which spreads neighbouring numbers far apart.
    private const ulong Multiplier = 0x9E3779B97F4A7C15;

    /// <summary>The fingerprint of a sequence, from that of its beginning and its next value.</summary>
    public static ulong Mix(ulong soFar, ulong next) =>
        unchecked(BitOperations.RotateLeft((soFar ^ next) * Multiplier, 32) * Multiplier);

    public static ulong OfText(ReadOnlySpan<char> text)
    {
        ulong fingerprint = 1;
        foreach (var letter in text)
            fingerprint = Mix(fingerprint, letter);
        return fingerprint;
    }
}
