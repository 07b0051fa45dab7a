using Hicr.Messages;

namespace Hicr.Seed.Storage;

/// <summary>A job's large values, each wrapped as <see cref="JournalFormat"/> says and cut into chunks.</summary>
internal sealed class PartStore(PoolDatabase database)
{
    // The parts' names, which are stored and appear in the API. Each part is a message of upload.proto.
    public const string Cohort = "cohort";
    public const string Details = "details";
    public const string Results = "results";

    public const int ChunkBytes = 256 << 10;

    public static async Task InsertAsync(Sql sql, string job, string part, byte[] body)
    {
        var stored = JournalFormat.Wrap(body);
        var count = (stored.Length + ChunkBytes - 1) / ChunkBytes;
        foreach (var (number, chunk) in stored.Chunk(ChunkBytes).Index())
            await sql.ExecuteAsync($"INSERT INTO chunks VALUES ({job}, {part}, {number}, {count}, {chunk})");
    }

    /// <summary>A part, unwrapped and decoded.</summary>
    /// <exception cref="InvalidDataException">It is missing or damaged.</exception>
    public static async Task<T> ReadAsync<T>(Sql sql, string job, string part, Google.Protobuf.MessageParser<T> parser)
        where T : Google.Protobuf.IMessage<T>
    {
        using var stored = new MemoryStream();
        await CopyAsync(sql, job, part, stored);
        try
        {
            return parser.ParseFrom(JournalFormat.Unwrap(stored.ToArray()));
        }
        catch (Google.Protobuf.InvalidProtocolBufferException error)
        {
            throw new InvalidDataException("It is damaged: a record cannot be decoded.", error);
        }
    }

    /// <summary>
    /// Copies a part as it is stored, so that its checksum covers the download too. False if there is none.
    /// </summary>
    public Task<bool> CopyAsync(string job, string part, Stream target) =>
        database.ReadAsync(sql => CopyAsync(sql, job, part, target));

    /// <summary>One chunk of a cohort and the number of its chunks, which is 0 if there is no such chunk.</summary>
    /// <remarks>
    /// Any running job with that cohort will do, since the pool has checked their hashes and written their bytes
    /// itself. That crosses groups, so only members may ask.
    /// </remarks>
    public async Task<(int Count, byte[] Data)> CohortChunkAsync(string hash, int number)
    {
        FormattableString query = $"""
            SELECT count, data FROM jobs JOIN chunks ON job = id
            WHERE cohort_hash = {hash} AND state = {JobState.Running} AND part = {Cohort} AND number = {number}
            ORDER BY submitted DESC LIMIT 1
            """;
        var chunks = await database.ReadAsync(sql =>
            sql.ListAsync(query, row => (row.GetInt32(0), row.GetFieldValue<byte[]>(1)))
        );
        return chunks.SingleOrDefault((0, []));
    }

    private static async Task<bool> CopyAsync(Sql sql, string job, string part, Stream target)
    {
        var chunks = await sql.ForEachAsync(
            $"SELECT data FROM chunks WHERE job = {job} AND part = {part} ORDER BY number",
            row => target.WriteAsync(row.GetFieldValue<byte[]>(0))
        );
        return chunks > 0;
    }
}
