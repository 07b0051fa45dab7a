using Hicr.Engine.Frame.Cohorts;
using Hicr.Node;
using Hicr.Testing;

namespace Hicr.Actors.Tests;

public sealed class CohortCacheTests
{
    private static readonly Cohort Cohort = Simulated.TableOneB(100, 1);
    private static readonly long Size = 16L * Cohort.Rows * (Cohort.Z.Length + 3);
    private readonly Clock clock = new();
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
        cache.Use(
            "b",
            _ =>
            {
                clock.Now += 2 * CohortCache.LongestIdle.Ticks;
                cache.Trim();
                return 0;
            },
            default
        );

        Use(cache, 'b');
        Use(cache, 'a');
        Assert.Equal("aba", fetched);
    }

    [Fact]
    public void A_fetch_that_was_cancelled_is_made_by_the_next_user()
    {
        var cache = Cache(9);
        Assert.Throws<OperationCanceledException>(() => cache.Use("a", _ => 0, new CancellationToken(canceled: true)));
        Use(cache, 'a');
        Assert.Equal("a", fetched);
    }

    private CohortCache Cache(int room) =>
        new(
            (hash, cancellation) =>
            {
                cancellation.ThrowIfCancellationRequested();
                fetched += hash;
                return Cohort;
            },
            room * Size,
            clock
        );

    private void Use(CohortCache cache, char hash) => cache.Use($"{hash}", _ => clock.Now++, default);

    private sealed class Clock : TimeProvider
    {
        public long Now { get; set; }

        public override long TimestampFrequency => TimeSpan.TicksPerSecond;

        public override long GetTimestamp() => Now;
    }
}
