using System.Net;

namespace Hicr.Seed.Storage;

/// <summary>People who share jobs and a claim on the pool. A limit of 0 is no limit.</summary>
/// <param name="Name">Lower-case letters, digits and hyphens.</param>
/// <param name="Weight">Its share of the compute time, against the other groups that have work.</param>
/// <param name="MaxThreads">The most items that it may have out at once.</param>
/// <param name="MaxJobs">The most unfinished jobs.</param>
/// <param name="MaxStorageMb">The most megabytes of cohorts and results.</param>
internal sealed record Group(
    string Name,
    double Weight = 1,
    int MaxThreads = 0,
    int MaxJobs = 20,
    int MaxStorageMb = 10_000
)
{
    public Group Checked() =>
        Name is not { Length: > 0 and <= 40 }
        || !Name.All(letter => char.IsAsciiLetterLower(letter) || char.IsAsciiDigit(letter) || letter == '-')
            ? throw new RefusalException(
                HttpStatusCode.BadRequest,
                "A group's name is up to 40 lower-case letters, digits and hyphens."
            )
        : Weight is not (>= 0.001 and <= 1000) || MaxThreads < 0 || MaxJobs < 0 || MaxStorageMb < 0
            ? throw new RefusalException(
                HttpStatusCode.BadRequest,
                "A weight is from 0.001 to 1000, and a limit is positive, or 0 for none."
            )
        : this;
}

/// <summary>Groups and their tokens.</summary>
internal sealed class GroupStore(PoolDatabase database)
{
    public static Task<int> InsertAsync(Sql sql, Group group) =>
        sql.ExecuteAsync(
            $"INSERT INTO groups VALUES ({group.Name}, {group.Weight}, {group.MaxThreads}, {group.MaxJobs}, {group.MaxStorageMb}) ON CONFLICT DO NOTHING"
        );

    /// <summary>Makes other transactions on the group wait, so that no two slip under a limit together.</summary>
    public static async Task<Group> LockAsync(Sql sql, string name) =>
        await sql.ExecuteAsync($"UPDATE groups SET weight = weight WHERE name = {name}") == 0
            ? throw new RefusalException(HttpStatusCode.NotFound, $"There is no group '{name}'.")
            : (await ListAsync(sql)).Single(group => group.Name == name);

    public Task<List<Group>> ListAsync() => database.ReadAsync(ListAsync);

    public async Task<ILookup<string, string>> TokenIdsAsync() =>
        (
            await database.ReadAsync(sql =>
                sql.ListAsync($"SELECT group_name, id FROM tokens ORDER BY id", row =>
                    (row.GetString(0), row.GetString(1))
                )
            )
        ).ToLookup(token => token.Item1, token => token.Item2);

    public async Task<string?> OwnerAsync(string tokenHash) =>
        (
            await database.ReadAsync(sql =>
                sql.ListAsync($"SELECT group_name FROM tokens WHERE hash = {tokenHash}", row => row.GetString(0))
            )
        ).SingleOrDefault();

    /// <returns>The group's first token.</returns>
    public Task<string> AddAsync(Group group) =>
        database.WriteAsync(async sql =>
            await InsertAsync(sql, group.Checked()) == 0
                ? throw new RefusalException(HttpStatusCode.Conflict, $"There is a group '{group.Name}' already.")
                : await IssueAsync(sql, group.Name)
        );

    public Task<Group> ChangeAsync(string name, Func<Group, Group> change) =>
        database.WriteAsync(async sql =>
        {
            var group = change(await LockAsync(sql, name)).Checked();
            await sql.ExecuteAsync(
                $"""
                UPDATE groups SET weight = {group.Weight}, max_threads = {group.MaxThreads}, max_jobs = {group.MaxJobs}, max_storage_mb = {group.MaxStorageMb}
                WHERE name = {name}
                """
            );
            return group;
        });

    public Task RemoveAsync(string name) =>
        database.WriteAsync(async sql =>
        {
            await LockAsync(sql, name);
            if (name == PoolDatabase.DefaultGroup)
                throw new RefusalException(
                    HttpStatusCode.Conflict,
                    $"The group '{name}' is the admin's, and cannot be removed."
                );
            return await sql.NumberAsync($"SELECT COUNT(*) FROM jobs WHERE group_name = {name}") is > 0 and var jobs
                ? throw new RefusalException(
                    HttpStatusCode.Conflict,
                    $"The group '{name}' still has jobs ({jobs}). Delete them first."
                )
                : await sql.ExecuteAsync($"DELETE FROM groups WHERE name = {name}");
        });

    public Task<string> IssueAsync(string name) =>
        database.WriteAsync(async sql => await IssueAsync(sql, (await LockAsync(sql, name)).Name));

    public Task RevokeAsync(string name, string id) =>
        database.WriteAsync(async sql =>
            await sql.ExecuteAsync($"DELETE FROM tokens WHERE group_name = {name} AND id = {id}") > 0
                ? id
                : throw new RefusalException(
                    HttpStatusCode.NotFound,
                    $"The group '{name}' has no token of that id. hicr groups list shows the ids."
                )
        );

    private static Task<List<Group>> ListAsync(Sql sql) =>
        sql.ListAsync(
            $"SELECT name, weight, max_threads, max_jobs, max_storage_mb FROM groups ORDER BY name",
            row => new Group(row.GetString(0), row.GetDouble(1), row.GetInt32(2), row.GetInt32(3), row.GetInt32(4))
        );

    private static async Task<string> IssueAsync(Sql sql, string name)
    {
        var token = Tokens.Create();
        await sql.ExecuteAsync($"INSERT INTO tokens VALUES ({Tokens.Hash(token)}, {Tokens.IdOf(token)}, {name})");
        return token;
    }
}
