namespace Hicr.Seed.Storage;

/// <summary>How one kind of database spells the types of a numbering key, of a flag and of bytes.</summary>
internal sealed record ColumnTypes(string Serial, string Flag, string Bytes);

/// <summary>The tables of a pool's database. Times are in milliseconds since 1970.</summary>
internal static class PoolSchema
{
    /// <summary>The format of these tables. Seed/Migrations has what later formats add to them.</summary>
    public const int Format = 2;

    public static string CreateStatements(ColumnTypes types) =>
        $"""
            CREATE TABLE hicr_pool (format INTEGER NOT NULL);

            CREATE TABLE groups (
                name TEXT PRIMARY KEY,
                weight DOUBLE PRECISION NOT NULL,
                max_threads INTEGER NOT NULL,
                max_jobs INTEGER NOT NULL,
                max_storage_mb INTEGER NOT NULL);

            CREATE TABLE tokens (
                hash TEXT PRIMARY KEY,
                id TEXT NOT NULL,
                group_name TEXT NOT NULL REFERENCES groups ON DELETE CASCADE);

            -- Equal fingerprints mean the same job, and equal contexts mean jobs that can share their results.
            CREATE TABLE jobs (
                id TEXT PRIMARY KEY,
                group_name TEXT NOT NULL REFERENCES groups,
                fingerprint TEXT NOT NULL,
                context TEXT NOT NULL,
                cohort_hash TEXT NOT NULL,
                description {types.Bytes} NOT NULL,
                name TEXT NOT NULL,
                state TEXT NOT NULL,
                reason TEXT NOT NULL,
                submitted BIGINT NOT NULL,
                ended BIGINT,
                items INTEGER NOT NULL,
                bytes BIGINT NOT NULL,
                UNIQUE (group_name, fingerprint));
            CREATE INDEX jobs_by_state ON jobs (state);
            CREATE INDEX jobs_by_cohort ON jobs (cohort_hash);

            CREATE TABLE chunks (
                job TEXT NOT NULL REFERENCES jobs ON DELETE CASCADE,
                part TEXT NOT NULL,
                number INTEGER NOT NULL,
                count INTEGER NOT NULL,
                data {types.Bytes} NOT NULL,
                PRIMARY KEY (job, part, number));

            -- The two tables after this one belong to Akka. Through their foreign keys, a job that is finished or
            -- deleted leaves nothing in them, even with a write in flight.
            CREATE TABLE open_journals (
                persistence_id TEXT PRIMARY KEY,
                job TEXT NOT NULL UNIQUE REFERENCES jobs ON DELETE CASCADE);

            CREATE TABLE journal (
                ordering {types.Serial} PRIMARY KEY,
                deleted {types.Flag} NOT NULL,
                persistence_id TEXT NOT NULL REFERENCES open_journals ON DELETE CASCADE,
                sequence_number BIGINT NOT NULL,
                created BIGINT NOT NULL,
                tags TEXT,
                message {types.Bytes} NOT NULL,
                manifest TEXT,
                identifier INTEGER,
                writer_uuid TEXT,
                UNIQUE (persistence_id, sequence_number));

            CREATE TABLE snapshot (
                persistence_id TEXT NOT NULL REFERENCES open_journals ON DELETE CASCADE,
                sequence_number BIGINT NOT NULL,
                created BIGINT NOT NULL,
                snapshot {types.Bytes},
                manifest TEXT,
                serializer_id INTEGER,
                PRIMARY KEY (persistence_id, sequence_number));
            """;
}
