using System.Net;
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
        await sql.ForEachAsync($"SELECT data FROM chunks WHERE job = {job} AND part = {part} ORDER BY number", row =>
            stored.WriteAsync(row.GetFieldValue<byte[]>(0))
        );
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
    /// <remarks>
    /// Each chunk is a query of its own. One that stayed open for a slow client would hold a connection, and keep
    /// deleted rows in the database's files.
    /// </remarks>
    /// <exception cref="RefusalException">The job was deleted meanwhile.</exception>
    public async Task<bool> CopyAsync(string job, string part, Stream target)
    {
        var (count, first) = await ChunkAsync(job, part, number: 0);
        if (count == 0)
            return false;

        await target.WriteAsync(first);
        for (var number = 1; number < count; number++)
        {
            var (_, data) = await ChunkAsync(job, part, number);
            if (data.Length == 0)
                throw new RefusalException(HttpStatusCode.NotFound, "The job was deleted during its download.");
            await target.WriteAsync(data);
        }

        return true;
    }

    /// <summary>One chunk of a cohort and the number of its chunks, which is 0 if there is no such chunk.</summary>
    /// <remarks>
    /// Any running job with that cohort will do, since the pool has checked their hashes and written their bytes
    /// itself. That crosses groups, so only members may ask.
    /// </remarks>
    public Task<(int Count, byte[] Data)> CohortChunkAsync(string hash, int number)
    {
        FormattableString query = $"""
            SELECT count, data FROM jobs JOIN chunks ON job = id
            WHERE cohort_hash = {hash} AND state = {JobState.Running} AND part = {Cohort} AND number = {number}
            ORDER BY submitted DESC LIMIT 1
            """;
        return ChunkAsync(query);
    }

    private Task<(int Count, byte[] Data)> ChunkAsync(string job, string part, int number) =>
        ChunkAsync($"SELECT count, data FROM chunks WHERE job = {job} AND part = {part} AND number = {number}");

    private async Task<(int Count, byte[] Data)> ChunkAsync(FormattableString query)
    {
        var chunks = await database.ReadAsync(sql =>
            sql.ListAsync(query, row => (row.GetInt32(0), row.GetFieldValue<byte[]>(1)))
        );
        return chunks.SingleOrDefault((0, []));
    }
}
