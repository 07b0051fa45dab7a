using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;
using MathNet.Numerics.Random;

namespace Hicr.Engine;

/// <summary>The source of all randomness, so that the same seed gives the same result on any thread or node.</summary>
internal static class RandomStreams
{
    /// <summary>A stream that depends on the seed and the name alone, never on what was drawn elsewhere.</summary>
    public static Random Create(long seed, string name)
    {
        var identity = FormattableString.Invariant($"{seed}/{name}");
        var hash = SHA256.HashData(Encoding.UTF8.GetBytes(identity));
        return new Xoshiro256StarStar(BinaryPrimitives.ReadInt32LittleEndian(hash), threadSafe: false);
    }
}
