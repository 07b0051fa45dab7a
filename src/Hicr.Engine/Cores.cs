namespace Hicr.Engine;

/// <summary>How many threads may work at once, and when to stop.</summary>
internal sealed record Cores(int Threads, CancellationToken Cancellation = default)
{
    public static Cores One { get; } = new(1);

    /// <summary>work(0) … work(count − 1), in that order, so the number of threads cannot change a result.</summary>
    public T[] Map<T>(int count, Func<int, T> work)
    {
        var results = new T[count];
        if (Threads > 1 && count > 1)
        {
            var options = new ParallelOptions { MaxDegreeOfParallelism = Threads, CancellationToken = Cancellation };
            Parallel.For(0, count, options, i => results[i] = work(i));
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
