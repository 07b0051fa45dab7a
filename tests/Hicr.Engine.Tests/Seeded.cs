using CsCheck;

namespace Hicr.Engine.Tests;

internal static class Seeded
{
    /// <summary>
    /// Checks a property on the same cases in every run. CsCheck's own seed would fix only the first.
    /// </summary>
    public static void Check<T>(this Gen<T> cases, int count, Action<T> property)
    {
        for (var i = 1; i <= count; i++)
            cases.Sample(
                property,
                seed: new PCG((uint)i, (ulong)i * 0x9E3779B97F4A7C15).ToString(),
                iter: 1,
                threads: 1
            );
    }
}
