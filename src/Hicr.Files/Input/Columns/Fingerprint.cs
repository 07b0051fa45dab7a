using System.Collections;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Hicr.Files.Input.Columns;

/// <summary>
/// Hashes of 64 bits that are the same in every run. Among a million rows, .NET's own 32 bits would often collide.
/// </summary>
internal static class Fingerprint
{
    // 2⁶⁴ over the golden ratio, which spreads neighbouring numbers far apart.
    private const ulong Multiplier = 0x9E3779B97F4A7C15;

    // With 16 to 32 places for each fingerprint, few share one by chance.
    private const int SpareBits = 5;

    /// <summary>The fingerprint of a sequence, from that of its beginning and its next value.</summary>
    public static ulong Mix(ulong soFar, ulong next) =>
        unchecked(BitOperations.RotateLeft((soFar ^ next) * Multiplier, 32) * Multiplier);

    /// <summary>How many of the fingerprints repeat an earlier one, and how many pairs are equal.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (int Repeats, double Pairs) CountEqual(ulong[] fingerprints)
    {
        // A table of all would miss the processor's cache at every step. Nearly all differ in their first bits
        // already, which two small sets of bits show.
        var bits = BitOperations.Log2((uint)fingerprints.Length) + SpareBits;
        var seen = new BitArray(1 << bits);
        var seenTwice = new BitArray(1 << bits);
        foreach (var fingerprint in fingerprints)
        {
            var place = (int)(fingerprint >> (64 - bits));
            (seen[place] ? seenTwice : seen)[place] = true;
        }

        Dictionary<ulong, int> counts = [];
        var repeats = 0;
        double pairs = 0;
        foreach (var fingerprint in fingerprints)
        {
            if (!seenTwice[(int)(fingerprint >> (64 - bits))])
                continue;
            ref var earlier = ref CollectionsMarshal.GetValueRefOrAddDefault(counts, fingerprint, out _);
            repeats += Math.Sign(earlier);
            pairs += earlier;
            earlier++;
        }

        return (repeats, pairs);
    }

    public static ulong OfText(ReadOnlySpan<char> text)
    {
        ulong fingerprint = 1;
        foreach (var letter in text)
            fingerprint = Mix(fingerprint, letter);
        return fingerprint;
    }
}
