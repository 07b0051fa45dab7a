using System.Data.Common;
using System.Net;

namespace Hicr.Seed.Storage;

/// <summary>Stores the groups, and the hashes of their tokens.</summary>
internal sealed class GroupStore(PoolDatabase database)
{
    /// <returns>1, or 0 if there is a group of that name already.</returns>
    public static Task<int> InsertAsync(Sql sql, Group group) =>
        sql.ExecuteAsync(
            $"""
            INSERT INTO groups
            VALUES ({group.Name}, {group.Weight}, {group.MaxThreads}, {group.MaxJobs}, {group.MaxStorageMb})
            ON CONFLICT DO NOTHING
            """
        );

    /// <summary>Makes other transactions on the group wait, so that no two slip under a limit together.</summary>
    public static async Task<Group> LockAsync(Sql sql, string name)
    {
        // An update that changes nothing takes the lock in both SQLite and PostgreSQL.
        var locked = await sql.ExecuteAsync($"UPDATE groups SET weight = weight WHERE name = {name}");
        if (locked == 0)
            throw new RefusalException(HttpStatusCode.NotFound, $"There is no group '{name}'.");

        var groups = await ListAsync(sql);
        return groups.Single(group => group.Name == name);
    }

    public Task<List<Group>> ListAsync() => database.ReadAsync(ListAsync);

    public Task<List<StoredToken>> ListTokensAsync() =>
        database.ReadAsync(sql => sql.ListAsync($"SELECT id, group_name, name FROM tokens ORDER BY id", ReadToken));

    /// <summary>Null if the token is unknown.</summary>
    public async Task<StoredToken?> FindTokenAsync(string hash)
    {
        var tokens = await database.ReadAsync(sql =>
            sql.ListAsync($"SELECT id, group_name, name FROM tokens WHERE hash = {hash}", ReadToken)
        );
        return tokens.SingleOrDefault();
    }

    /// <returns>The group's first token.</returns>
    public Task<string> AddAsync(Group group, string tokenName = "") =>
        database.WriteAsync(async sql =>
        {
            group.Check();
            var inserted = await InsertAsync(sql, group);
            if (inserted == 0)
                throw new RefusalException(HttpStatusCode.Conflict, $"There is a group '{group.Name}' already.");
            return await InsertTokenAsync(sql, group.Name, tokenName);
        });

    public Task<Group> ChangeAsync(string name, Func<Group, Group> change) =>
        database.WriteAsync(async sql =>
        {
            var group = change(await LockAsync(sql, name));
            group.Check();
            await sql.ExecuteAsync(
                $"""
                UPDATE groups
                SET weight = {group.Weight}, max_threads = {group.MaxThreads},
                    max_jobs = {group.MaxJobs}, max_storage_mb = {group.MaxStorageMb}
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

            var jobCount = await sql.NumberAsync($"SELECT COUNT(*) FROM jobs WHERE group_name = {name}");
            if (jobCount > 0)
                throw new RefusalException(
                    HttpStatusCode.Conflict,
                    $"The group '{name}' still has jobs ({jobCount}). Delete them first."
                );
            return await sql.ExecuteAsync($"DELETE FROM groups WHERE name = {name}");
        });

    /// <returns>Another token for the group.</returns>
    public Task<string> IssueAsync(string name, string tokenName = "") =>
        database.WriteAsync(async sql =>
        {
            var group = await LockAsync(sql, name);
            return await InsertTokenAsync(sql, group.Name, tokenName);
        });

    public async Task RevokeAsync(string name, string id)
    {
        var deleted = await database.WriteAsync(sql =>
            sql.ExecuteAsync($"DELETE FROM tokens WHERE group_name = {name} AND id = {id}")
        );
        if (deleted == 0)
            throw new RefusalException(
                HttpStatusCode.NotFound,
                $"The group '{name}' has no token of that id. hicr groups list shows the ids."
            );
    }

    private static Task<List<Group>> ListAsync(Sql sql) =>
        sql.ListAsync($"SELECT name, weight, max_threads, max_jobs, max_storage_mb FROM groups ORDER BY name", Read);

    private static Group Read(DbDataReader row) =>
        new(
            Name: row.GetString(0),
            Weight: row.GetDouble(1),
            MaxThreads: row.GetInt32(2),
            MaxJobs: row.GetInt32(3),
            MaxStorageMb: row.GetInt32(4)
        );

    private static StoredToken ReadToken(DbDataReader row) =>
        new(Id: row.GetString(0), Group: row.GetString(1), Name: row.GetString(2));

    private static async Task<string> InsertTokenAsync(Sql sql, string group, string name)
    {
        Tokens.CheckName(name);
        var token = Tokens.Create();
        await sql.ExecuteAsync(
            $"INSERT INTO tokens VALUES ({Tokens.Hash(token)}, {Tokens.IdOf(token)}, {group}, {name})"
        );
        return token;
    }
}
