namespace Hicr.Seed.Storage;

/// <summary>What a group has had computed in one month.</summary>
/// <param name="Group">It may since have been removed.</param>
/// <param name="Month">Such as 2026-12, in UTC.</param>
/// <param name="Seconds">The time that threads have spent on its items.</param>
/// <param name="Items">How many were computed.</param>
internal sealed record Usage(string Group, string Month, double Seconds, long Items);

/// <summary>The compute time of every group and month.</summary>
internal sealed class UsageStore(PoolDatabase database)
{
    /// <summary>Stores one coordinator's totals so far. Doing so twice, or out of order, is harmless.</summary>
    public Task RecordAsync(string coordinator, IReadOnlyList<Usage> totals) =>
        database.WriteAsync(async sql =>
        {
            foreach (var total in totals)
            {
                await sql.ExecuteAsync(
                    $"""
                    INSERT INTO usage
                    VALUES ({total.Group}, {total.Month}, {coordinator}, {total.Seconds}, {total.Items})
                    ON CONFLICT (group_name, month, coordinator) DO UPDATE
                    SET seconds = excluded.seconds, items = excluded.items
                    WHERE excluded.seconds >= usage.seconds AND excluded.items >= usage.items
                    """
                );
            }

            return totals.Count;
        });

    /// <summary>The sums over all coordinators, by month and then group.</summary>
    public Task<List<Usage>> ListAsync()
    {
        FormattableString query = $"""
            SELECT group_name, month, SUM(seconds), CAST(SUM(items) AS BIGINT) FROM usage
            GROUP BY month, group_name ORDER BY month, group_name
            """;
        return database.ReadAsync(sql =>
            sql.ListAsync(query, row => new Usage(
                row.GetString(0),
                row.GetString(1),
                row.GetDouble(2),
                row.GetInt64(3)
            ))
        );
    }
}
