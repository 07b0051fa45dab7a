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
        var chunkCount = 1;
        for (var number = 0; number < chunkCount; number++)
        {
            var chunk = FetchChunk(coordinator, hash, number, cancellation);
            if (chunk.Count <= 0)
                throw new InvalidDataException("The pool no longer has the cohort.");
            chunkCount = chunk.Count;
            chunk.Data.WriteTo(stored);
        }

        var message = JournalFormat.Unwrap(stored.ToArray());
        return Messages.Proto.Cohort.Parser.ParseFrom(message).FromProto(hash);
    }

    private static CohortChunk FetchChunk(ICanTell coordinator, string hash, int number, CancellationToken cancellation)
    {
        var request = new ChunkWanted { CohortHash = hash, Number = number };
        while (true)
        {
            cancellation.ThrowIfCancellationRequested();
            try
            {
                return coordinator.Ask<CohortChunk>(request, Patience, cancellation).GetAwaiter().GetResult();
            }
            catch (AskTimeoutException)
            {
                // The request or its answer was lost, so the chunk is asked for again.
            }
        }
    }
}
