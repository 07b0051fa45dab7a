namespace Hicr.Engine;

/// <summary>How many threads may work at once, and when to stop. Results come back in order, so the number cannot change them.</summary>
internal sealed record Cores(int Threads, CancellationToken Cancellation = default)
{
    public static Cores One { get; } = new(1);

    public T[] Map<T>(int count, Func<int, T> work)
    {
        var results = new T[count];
        if (Threads > 1 && count > 1)
        {
            Parallel.For(
                0,
                count,
                new ParallelOptions { MaxDegreeOfParallelism = Threads, CancellationToken = Cancellation },
                i => results[i] = work(i)
            );
            return results;
        }

        for (var i = 0; i < count; i++)
        {
            Cancellation.ThrowIfCancellationRequested();
            results[i] = work(i);
        }

        return results;
    }
}
