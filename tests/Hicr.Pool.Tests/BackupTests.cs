using System.Text.Json;
using Hicr.Pool.Tests.Rigs;
using Hicr.Seed.Storage;

namespace Hicr.Pool.Tests;

/// <summary>The manual's own commands for creating a database, backing it up in mid-job and restoring it.</summary>
public sealed class BackupTests : IAsyncDisposable
{
    private const string Grid = "--classes 2 --knots 3 --baseline even --shapes none";
    private const string Password = "of-the-pool";

    private readonly MovablePool pool = new();
    private readonly Manual manual;

    public BackupTests() => manual = new Manual(pool.Scratch[""]);

    public ValueTask DisposeAsync() => pool.DisposeAsync();

    [Fact]
    public async Task A_dump_of_PostgreSQL_restores_for_a_role_that_is_no_superuser()
    {
        await using var postgres = new PostgresServer();
        await postgres.CreateAsync("postgres", "of-the-superuser", []);
        var path = $"PATH={Tools.Require(Tools.Postgres)}:{Environment.GetEnvironmentVariable("PATH")}";
        string[] server = [path, "PGHOST=127.0.0.1", $"PGPORT={postgres.Port}"];
        string[] superuser = [.. server, "PGUSER=postgres", "PGPASSWORD=of-the-superuser"];
        string[] owner = [.. server, "PGUSER=hicr", $"PGPASSWORD={Password}"];
        var url = $"postgres://hicr:{Password}@127.0.0.1:{postgres.Port}";

        await manual.RunAsync("Creating a PostgreSQL database", superuser, typed: $"{Password}\n{Password}\n");
        var isSuperuser = await Tools.RunAsync("env", [.. owner, "psql", "-XAtc", "SHOW is_superuser"]);
        Assert.Equal("off", isSuperuser.Trim());

        await pool.StartOnAsync($"{url}/hicr");
        await AssertRestoresAsync(
            backUp: () => manual.RunAsync("Backing up PostgreSQL", owner),
            restore: () => manual.RunAsync("Restoring PostgreSQL", superuser),
            restored: $"{url}/hicr_restored"
        );
    }

    [Fact]
    public async Task A_copy_of_SQLite_restores()
    {
        var folders = Environment.GetEnvironmentVariable("PATH")?.Split(Path.PathSeparator) ?? [];
        var hasSqlite = folders.Any(folder => File.Exists(Path.Combine(folder, "sqlite3")));
        Assert.SkipUnless(hasSqlite, "The program sqlite3 is not on the path.");

        await pool.StartOnAsync(pool.Scratch["pool.db"]);
        await AssertRestoresAsync(
            backUp: () => manual.RunAsync("Backing up SQLite"),
            restore: () => manual.RunAsync("Restoring SQLite"),
            restored: pool.Scratch["restored.db"]
        );
    }

    private async Task AssertRestoresAsync(Func<Task> backUp, Func<Task> restore, string restored)
    {
        // The endless job's group has a million times the weight. So the small job gets its first turn and then stands
        // still, half done, however fast the machine.
        var heavy = await pool.AddGroupAsync("--weight", "1000");
        var light = await pool.AddGroupAsync("--weight", "0.001");
        var endless = await pool.SubmitEndlessAsync(heavy);
        await pool.UntilAsync("the node is busy", async () => (await heavy.JobAsync(endless)).Items > 0);
        var small = await light.DoAsync(pool.Fit("unused", Grid + " --detach"));
        await pool.UntilAsync("the small job has begun", async () => (await light.JobAsync(small)).Items > 0);
        await backUp();
        Assert.Null((await light.JobAsync(small)).Ended);

        var group = (await light.GroupAsync()).Group.Name;
        await pool.Admin.DoAsync("groups", "revoke", group, Tokens.IdOf(light.Token!));
        await light.AssertRefusedAsync("token", "jobs", "list");
        await heavy.DoAsync("jobs", "delete", endless);
        var latecomer = await pool.AddGroupAsync();

        pool.Stop();
        await restore();
        await pool.StartOnAsync(restored);

        // The deleted job and the revoked token are back, and the later token is unknown.
        await heavy.DoAsync("jobs", "delete", endless);
        await light.DoAsync("jobs", "fetch", small, "--out", pool.Scratch["there"]);
        await latecomer.AssertRefusedAsync("token", "jobs", "list");

        await light.DoAsync(pool.Fit("here", Grid, isLocal: true));
        Assert.Equal(Text("here/result.json"), Text("there/result.json"));
        Assert.NotEqual(0, JsonElement.Parse(Text("there/run.json")).GetProperty("items_resumed").GetInt32());
    }

    private string Text(string file) => File.ReadAllText(pool.Scratch[file]);
}
