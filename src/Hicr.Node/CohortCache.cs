using Hicr.Engine.Analyses.Planning;
using Hicr.Engine.Frame.Cohorts;

namespace Hicr.Node;

/// <summary>
/// The cohorts in a node's memory, each fetched once. The least recently used make room, but never one that is in use.
/// An idle one is forgotten, so that a deleted job's rows do not linger.
/// </summary>
internal sealed class CohortCache(Func<string, CancellationToken, Cohort> fetch, long capacity, TimeProvider clock)
{
    public static readonly TimeSpan LongestIdle = TimeSpan.FromMinutes(5);
    private readonly Dictionary<string, Entry> entries = [];
    private readonly Lock gate = new();

    /// <summary>Runs work on a cohort, which is fetched if need be and kept while the work runs.</summary>
    public T Use<T>(string hash, Func<Workspace, T> work, CancellationToken cancellation)
    {
        var entry = Acquire(hash);
        try
        {
            return work(Load(hash, entry, cancellation));
        }
        finally
        {
            Release(entry);
        }
    }

    /// <summary>Forgets the cohorts that are idle, or that do not fit.</summary>
    public void Trim()
    {
        lock (gate)
        {
            var excessBytes = entries.Values.Sum(entry => entry.Bytes) - capacity;
            var newest = entries.Values.MaxBy(entry => entry.Users > 0 ? long.MaxValue : entry.LastUsed);
            var unused = entries.Where(pair => pair.Value.Users == 0).OrderBy(pair => pair.Value.LastUsed).ToList();
            foreach (var (hash, entry) in unused)
            {
                // The newest stays even if it is larger than the whole cache, or each of its items would fetch it anew.
                var mustMakeRoom = excessBytes > 0 && entry != newest;
                if (mustMakeRoom || clock.GetElapsedTime(entry.LastUsed) > LongestIdle)
                {
                    entries.Remove(hash);
                    excessBytes -= entry.Bytes;
                }
            }
        }
    }

    private Entry Acquire(string hash)
    {
        lock (gate)
        {
            if (!entries.TryGetValue(hash, out var entry))
            {
                entry = new Entry();
                entries.Add(hash, entry);
            }

            entry.Users++;
            return entry;
        }
    }

    private void Release(Entry entry)
    {
        lock (gate)
        {
            entry.Users--;
            entry.LastUsed = clock.GetTimestamp();
        }
    }

    /// <summary>One thread fetches while the others wait. If its job is withdrawn, the next takes over.</summary>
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

    /// <summary>A cohort that is in memory or on its way.</summary>
    private sealed class Entry
    {
        /// <summary>About how many columns a cohort has besides its covariates.</summary>
        private const int OtherColumns = 3;

        public Lock Loading { get; } = new();

        public Workspace? Workspace { get; set; }

        public int Users { get; set; }

        public long LastUsed { get; set; }

        /// <summary>The columns, and as much again for the kernel's copy of them.</summary>
        public long Bytes =>
            Workspace?.Cohort is { } cohort
                ? 2L
                    * sizeof(double)
                    * cohort.Imputations.Sum(own => own.Intervals.Rows)
                    * (cohort.Z.Length + OtherColumns)
                : 0;
    }
}
