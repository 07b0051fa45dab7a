using Akka.Actor;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Messages;
using Hicr.Messages.Mapping;
using Hicr.Messages.Pool;

namespace Hicr.Node;

/// <summary>Fetches a cohort by its hash, in chunks small enough to let heartbeats through between them.</summary>
internal static class CohortFetcher
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(5);

    /// <summary>Blocks, and outlasts a failover or a database that is away.</summary>
    /// <exception cref="InvalidDataException">The pool has no such cohort, or has a damaged one.</exception>
    public static Cohort Fetch(ICanTell coordinator, string hash, CancellationToken cancellation)
    {
        using var stored = new MemoryStream();
        for (int number = 0, count = 1; number < count; )
        {
            cancellation.ThrowIfCancellationRequested();
            try
            {
                var chunk = coordinator
                    .Ask<CohortChunk>(new ChunkWanted { CohortHash = hash, Number = number }, Patience, cancellation)
                    .GetAwaiter()
                    .GetResult();
                count =
                    chunk.Count > 0
                        ? chunk.Count
                        : throw new InvalidDataException("The pool no longer has the cohort.");
                chunk.Data.WriteTo(stored);
                number++;
            }
            catch (AskTimeoutException)
            {
                // The same chunk is asked for again.
            }
        }

        return Messages.Proto.Cohort.Parser.ParseFrom(JournalFormat.Unwrap(stored.ToArray())).FromProto(hash);
    }
}
