using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;
using MathNet.Numerics.Random;

namespace Hicr.Engine;

internal static class RandomStreams
{
    /// <summary>A stream that depends on the seed and the name alone, never on what was drawn elsewhere.</summary>
    public static Random Create(long seed, string name) =>
        new Xoshiro256StarStar(
            BinaryPrimitives.ReadInt32LittleEndian(
                SHA256.HashData(Encoding.UTF8.GetBytes(FormattableString.Invariant($"{seed}/{name}")))
            ),
            threadSafe: false
        );
}
