using Hicr.Messages;

namespace Hicr.Seed.Storage;

/// <summary>A job's large values, each wrapped as <see cref="JournalFormat"/> says and cut into chunks.</summary>
internal sealed class PartStore(PoolDatabase database)
{
    public const string Cohort = "cohort",
        Details = "details",
        Results = "results";
    public const int ChunkBytes = 256 << 10;

    public static async Task InsertAsync(Sql sql, string job, string part, byte[] body)
    {
        var stored = JournalFormat.Wrap(body);
        var count = ((stored.Length - 1) / ChunkBytes) + 1;
        foreach (var (number, chunk) in stored.Chunk(ChunkBytes).Index())
            await sql.ExecuteAsync($"INSERT INTO chunks VALUES ({job}, {part}, {number}, {count}, {chunk})");
    }

    /// <summary>Copies the part as it is stored, so that whoever unwraps it checks the whole way. False if there is no such part.</summary>
    public async Task<bool> CopyAsync(string job, string part, Stream target) =>
        await database.ReadAsync(sql =>
            sql.ForEachAsync($"SELECT data FROM chunks WHERE job = {job} AND part = {part} ORDER BY number", row =>
                target.WriteAsync(row.GetFieldValue<byte[]>(0))
            )
        ) > 0;

    /// <summary>From any running job with that cohort: the pool has checked their hashes and written their bytes itself. Only members may ask.</summary>
    public async Task<(int Count, byte[] Data)> CohortChunkAsync(string hash, int number) =>
        (
            await database.ReadAsync(sql =>
                sql.ListAsync(
                    $"""
                    SELECT count, data FROM jobs JOIN chunks ON job = id
                    WHERE cohort_hash = {hash} AND state = {JobState.Running} AND part = {Cohort} AND number = {number} ORDER BY submitted DESC LIMIT 1
                    """,
                    row => (row.GetInt32(0), row.GetFieldValue<byte[]>(1))
                )
            )
        ).SingleOrDefault((0, []));
}
