using Hicr.Engine.Analyses.Planning;
using Hicr.Messages;
using Hicr.Messages.Pool;
using Hicr.Seed.Storage;

namespace Hicr.Seed.Keeping;

/// <summary>A job's description, with the results that an earlier job has left for it.</summary>
internal sealed record JobToStart(JobDescription Description, IReadOnlyList<ItemResult> Inherited);

/// <summary>
/// All that the keeper asks of the database. Every method returns at once, and its task may fail or take long.
/// </summary>
internal interface IKeeperStore
{
    /// <summary>The groups' rules, and the jobs that should be running.</summary>
    Task<SharesSet> ListAsync();

    /// <summary>Null if the job has been deleted.</summary>
    /// <exception cref="InvalidDataException">What is stored of it is damaged.</exception>
    Task<JobToStart?> ReadJobAsync(string job);

    /// <summary>Ends a job, unless it has ended already.</summary>
    Task StoreEndingAsync(JobEnding ending);

    /// <summary>Stores one coordinator's totals so far.</summary>
    Task StoreUsageAsync(string coordinator, IReadOnlyList<Usage> totals);

    Task<CohortChunk> ReadChunkAsync(ChunkWanted wanted);
}
