using Hicr.Seed.Storage;

namespace Hicr.Seed.Migrations;

/// <summary>Takes a database from format 2 to 3, which only adds to it. A new database is made this way too.</summary>
internal static class Format2Migration
{
    public static Task RunAsync(Sql sql) =>
        sql.ExecuteAsync(
            $"""
            ALTER TABLE tokens ADD COLUMN name TEXT NOT NULL DEFAULT '';
            ALTER TABLE jobs ADD COLUMN submitted_by TEXT NOT NULL DEFAULT '';

            -- Each coordinator keeps totals of its own, so that storing them twice adds nothing. The rows outlive
            -- their jobs and their group.
            CREATE TABLE usage (
                group_name TEXT NOT NULL,
                month TEXT NOT NULL,
                coordinator TEXT NOT NULL,
                seconds DOUBLE PRECISION NOT NULL,
                items BIGINT NOT NULL,
                PRIMARY KEY (group_name, month, coordinator));

            -- What each seed has last written, for the others to read back.
            CREATE TABLE nonces (
                seed TEXT PRIMARY KEY,
                nonce TEXT NOT NULL);
            """
        );
}
