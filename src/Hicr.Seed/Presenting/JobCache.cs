namespace Hicr.Seed.Presenting;

/// <summary>
/// Keeps one value for each job in memory. Requests share a value that is still being made, and a failure is not kept.
/// </summary>
/// <param name="capacity">Beyond this size in all, the values that were asked for longest ago are dropped.</param>
/// <param name="sizeOf">A value's size.</param>
internal sealed class JobCache<T>(long capacity, Func<T, long> sizeOf)
{
    private readonly Lock gate = new();

    // The entry that was last asked for comes last.
    private readonly OrderedDictionary<string, Entry> entries = [];

    public List<string> Jobs
    {
        get
        {
            lock (gate)
                return [.. entries.Keys];
        }
    }

    /// <param name="job">The job's id.</param>
    /// <param name="make">Makes the value if there is none. It is cancelled only if the job is forgotten.</param>
    public Task<T> GetAsync(string job, Func<CancellationToken, Task<T>> make)
    {
        lock (gate)
        {
            if (!entries.Remove(job, out var entry))
            {
                entry = new Entry();
                entry.Value = Task.Run(() => MakeAsync(job, entry, make));
            }

            entries.Add(job, entry);
            return entry.Value;
        }
    }

    /// <summary>Drops a job's value, or stops the making of it.</summary>
    public void Forget(string job)
    {
        Entry? entry;
        lock (gate)
            entries.Remove(job, out entry);
        entry?.Forgotten.Cancel();
    }

    private async Task<T> MakeAsync(string job, Entry entry, Func<CancellationToken, Task<T>> make)
    {
        try
        {
            var value = await make(entry.Forgotten.Token);
            lock (gate)
            {
                entry.Size = sizeOf(value);
                MakeRoomFor(entry);
            }

            return value;
        }
        catch
        {
            lock (gate)
            {
                if (entries.GetValueOrDefault(job) == entry)
                    entries.Remove(job);
            }

            throw;
        }
    }

    /// <summary>The newest value stays even if it is too large alone, since it is the one that is in use.</summary>
    private void MakeRoomFor(Entry newest)
    {
        var excess = entries.Values.Sum(entry => entry.Size) - capacity;
        foreach (var (job, entry) in entries.ToList())
        {
            if (excess <= 0 || entry == newest || entry.Size == 0)
                continue;
            entries.Remove(job);
            excess -= entry.Size;
        }
    }

    private sealed class Entry
    {
        public CancellationTokenSource Forgotten { get; } = new();

        public Task<T> Value { get; set; } = null!;

        /// <summary>0 while the value is being made.</summary>
        public long Size { get; set; }
    }
}
