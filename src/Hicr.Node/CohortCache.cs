using Hicr.Engine.Analyses.Planning;
using Hicr.Engine.Frame.Cohorts;

namespace Hicr.Node;

/// <summary>
/// The cohorts in a node's memory, each fetched once. Those used longest ago make room, but never one that is in use, and an idle
/// one is forgotten so that a deleted job's rows do not linger.
/// </summary>
internal sealed class CohortCache(Func<string, CancellationToken, Cohort> fetch, long capacity, TimeProvider clock)
{
    public static readonly TimeSpan LongestIdle = TimeSpan.FromMinutes(5);
    private readonly Dictionary<string, Entry> entries = [];
    private readonly Lock gate = new();

    public T Use<T>(string hash, Func<Workspace, T> work, CancellationToken cancellation)
    {
        Entry? entry;
        lock (gate)
        {
            if (!entries.TryGetValue(hash, out entry))
                entries[hash] = entry = new Entry();
            entry.Users++;
        }

        try
        {
            return work(Load(hash, entry, cancellation));
        }
        finally
        {
            lock (gate)
                (entry.Users, entry.LastUsed) = (entry.Users - 1, clock.GetTimestamp());
        }
    }

    public void Trim()
    {
        lock (gate)
        {
            var excess = entries.Values.Sum(entry => entry.Bytes) - capacity;
            var newest = entries.Values.MaxBy(entry => entry.Users > 0 ? long.MaxValue : entry.LastUsed);
            foreach (
                var (hash, entry) in entries
                    .Where(one => one.Value.Users == 0)
                    .OrderBy(one => one.Value.LastUsed)
                    .ToList()
            )
            {
                // A cohort larger than the whole cache stays between its items, or each would fetch it anew.
                if ((excess > 0 && entry != newest) || clock.GetElapsedTime(entry.LastUsed) > LongestIdle)
                    excess -= entries.Remove(hash) ? entry.Bytes : 0;
            }
        }
    }

    /// <summary>One thread fetches while the others wait. If its job is withdrawn meanwhile, the next takes over.</summary>
    private Workspace Load(string hash, Entry entry, CancellationToken cancellation)
    {
        lock (entry.Loading)
        {
            if (entry.Workspace is null)
            {
                entry.Workspace = new Workspace(fetch(hash, cancellation));
                Trim();
            }

            return entry.Workspace;
        }
    }

    private sealed class Entry
    {
        public Lock Loading { get; } = new();

        public Workspace? Workspace { get; set; }

        public int Users { get; set; }

        public long LastUsed { get; set; }

        /// <summary>The columns, and as much again for the kernel's copy of them.</summary>
        public long Bytes => Workspace?.Cohort is { } cohort ? 16L * cohort.Rows * (cohort.Z.Length + 3) : 0;
    }
}
