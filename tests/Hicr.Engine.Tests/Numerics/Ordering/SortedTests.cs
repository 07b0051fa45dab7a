using Hicr.Engine.Numerics.Ordering;

namespace Hicr.Engine.Tests.Numerics.Ordering;

public sealed class SortedTests
{
    [Fact]
    public void Binary_search_equals_counting_at_every_length_and_among_ties()
    {
        double[] all = [-1, 0, 0, 0, 1, 2, 2, 2, 2, 3, 3];
        for (var length = 0; length <= all.Length; length++)
        {
            var rising = all[..length];
            for (var limit = -1.5; limit <= 3.5; limit += 0.5)
            {
                Assert.Equal(rising.Count(value => value <= limit), Sorted.CountUpTo(rising, limit));
                Assert.Equal(rising.Count(value => value < limit), Sorted.CountBelow(rising, limit));
            }
        }
    }
}
