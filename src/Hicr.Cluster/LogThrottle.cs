using System.Text.RegularExpressions;
using System.Threading.RateLimiting;

namespace Hicr.Cluster;

/// <summary>Keeps a fault that repeats every second, such as a wrong certificate, from filling the log.</summary>
internal sealed partial class LogThrottle : IDisposable
{
    public const int Burst = 5;

    private static readonly TokenBucketRateLimiterOptions OneAMinute = new()
    {
        TokenLimit = Burst,
        TokensPerPeriod = 1,
        ReplenishmentPeriod = TimeSpan.FromMinutes(1),
    };

    private readonly PartitionedRateLimiter<string> limiter = PartitionedRateLimiter.Create(
        (string kind) => RateLimitPartition.GetTokenBucketLimiter(kind, _ => OneAMinute)
    );

    /// <summary>The one that all of a process's actor systems share.</summary>
    public static LogThrottle Shared { get; } = new();

    /// <summary>True for the first few lines that differ only in their numbers, and then once a minute.</summary>
    public bool Admits(string line)
    {
        using var lease = limiter.AttemptAcquire(Numbers().Replace(line, "#"));
        return lease.IsAcquired;
    }

    public void Dispose() => limiter.Dispose();

    /// <summary>Ports, addresses, counts and hexadecimal ids.</summary>
    [GeneratedRegex(@"\w*\d\w*")]
    private static partial Regex Numbers();
}
