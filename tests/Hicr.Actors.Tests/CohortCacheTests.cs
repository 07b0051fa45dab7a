using Hicr.Engine.Frame.Cohorts;
using Hicr.Node;
using Hicr.Testing;

namespace Hicr.Actors.Tests;

/// <summary>A node's cache of cohorts, whose hashes are single letters here.</summary>
public sealed class CohortCacheTests
{
    private static readonly Cohort Cohort = Simulated.TableOneB(100, 1);

    /// <summary>The bytes that the cache reckons for that cohort.</summary>
    private static readonly long Size = 16L * Cohort.Rows * (Cohort.Z.Length + 3);
    private readonly Clock clock = new();

    /// <summary>The hashes fetched so far, in order.</summary>
    private string fetched = "";

    [Theory]
    [InlineData(3, "abcabca", "abc")]
    [InlineData(2, "abacab", "abcb")]
    [InlineData(0, "aaabba", "aba")]
    public void A_cohort_is_fetched_again_only_after_it_has_made_room(int room, string uses, string fetches)
    {
        var cache = Cache(room);
        foreach (var hash in uses)
        {
            Use(cache, hash);
            cache.Trim();
        }

        Assert.Equal(fetches, fetched);
    }

    [Fact]
    public void An_idle_cohort_is_forgotten_and_one_in_use_is_not()
    {
        var cache = Cache(9);
        Use(cache, 'a');
        cache.Use("b", TrimMuchLater, CancellationToken.None);

        Use(cache, 'b');
        Use(cache, 'a');
        Assert.Equal("aba", fetched);

        int TrimMuchLater(object inUse)
        {
            clock.Now += 2 * CohortCache.LongestIdle.Ticks;
            cache.Trim();
            return 0;
        }
    }

    [Fact]
    public void A_fetch_that_was_cancelled_is_made_by_the_next_user()
    {
        var cache = Cache(9);
        Assert.Throws<OperationCanceledException>(() => cache.Use("a", _ => 0, new CancellationToken(canceled: true)));
        Use(cache, 'a');
        Assert.Equal("a", fetched);
    }

    private CohortCache Cache(int room) => new(Fetch, room * Size, clock);

    private Cohort Fetch(string hash, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        fetched += hash;
        return Cohort;
    }

    private void Use(CohortCache cache, char hash) => cache.Use($"{hash}", _ => clock.Now++, default);

    private sealed class Clock : TimeProvider
    {
        public long Now { get; set; }

        public override long TimestampFrequency => TimeSpan.TicksPerSecond;

        public override long GetTimestamp() => Now;
    }
}
