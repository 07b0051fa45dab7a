using LinqToDB;
using LinqToDB.Async;
using LinqToDB.Data;

namespace Hicr.Seed.Journal;

/// <summary>
/// The journal's first query spends most of a second compiling LINQ to DB's generic code. Queries of the same shapes
/// on a database in memory get much of that done while the actor system starts.
/// </summary>
internal static class JournalRehearsal
{
    private static readonly Lazy<Task> Once = new(() => Task.Run(RunAsync));

    /// <summary>Nobody need await this: what fails here fails again, and is reported, with the real journal.</summary>
    public static Task Start() => Once.Value;

    private static async Task RunAsync()
    {
        await using var database = new DataConnection(
            new DataOptions().UseConnectionString(ProviderName.SQLiteMS, "Data Source=:memory:")
        );
        database.Execute("CREATE TABLE Row (Job TEXT, Number BIGINT, Deleted BIT, Identifier INTEGER, Message BLOB)");
        var row = new Row();
        var rows = database.GetTable<Row>().Where(stored => stored.Job == row.Job);
        await rows.Select(stored => (long?)stored.Number).MaxAsync();
        await database.InsertAsync(row);
        await rows.Where(stored => stored.Number >= row.Number && !stored.Deleted)
            .OrderBy(stored => stored.Number)
            .Take(1)
            .ToListAsync();
    }

    /// <summary>Has a column of each type that the journal has.</summary>
    private sealed class Row
    {
        public string Job { get; set; } = "";

        public long Number { get; set; }

        public bool Deleted { get; set; }

        public int? Identifier { get; set; }

        public byte[] Message { get; set; } = [];
    }
}
