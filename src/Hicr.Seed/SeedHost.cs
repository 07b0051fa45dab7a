using System.Data.Common;
using System.Net.Sockets;
using Hicr.Cluster;
using Hicr.Engine;
using Hicr.Seed.Api;
using Hicr.Seed.Health;
using Hicr.Seed.Journal;
using Hicr.Seed.Storage;
using Microsoft.Extensions.Logging;

namespace Hicr.Seed;

/// <summary>The process of hicr seed.</summary>
internal static class SeedHost
{
    /// <exception cref="InputException">The options, the secrets or the database are unusable.</exception>
    public static async Task RunAsync(SeedOptions options, ILoggerFactory logs, CancellationToken stop)
    {
        options.Check();
        var log = logs.CreateLogger("hicr");
        using var database = PoolDatabase.At(options.Database);
        var membership = new Membership(options.Member, database.JournalConfig, logs);
        var link = new CoordinatorLink(membership);
        var proof = new DatabaseProof(options.Member, new NonceStore(database), log);
        var health = new SeedHealth(database, proof, link);
        await using var api = ApiHost.Build(options, database, link, health, logs);

        // A SQLite file is checked before a port is opened. PostgreSQL may take long to come, and health checks must
        // be answered meanwhile.
        var prepared = PrepareDatabaseAsync(database, log, stop);
        if (prepared.IsFaulted)
            await prepared;
        await api.ListenAsync(options.Http);
        log.Serving(api.Urls.Single());
        await prepared;

        // Any seed may have to take over, and must then be quick.
        _ = JournalRehearsal.Start();
        using var ending = CancellationTokenSource.CreateLinkedTokenSource(stop);
        var watching = Task.Run(() => health.WatchAsync(membership, ending.Token), CancellationToken.None);
        var running = membership.RunAsync(new SeedRole(database, proof, link, log), ending.Token);

        // A seed whose watch has failed could no longer tell whose database it has, so it stops with that error.
        var first = await Task.WhenAny(running, watching);
        await ending.CancelAsync();
        await running;
        await api.StopAsync(CancellationToken.None);
        await first;
    }

    /// <summary>Tries every second until the database answers, and logs each new reason why it does not.</summary>
    private static async Task PrepareDatabaseAsync(PoolDatabase database, ILogger log, CancellationToken stop)
    {
        string? lastReason = null;
        while (!stop.IsCancellationRequested)
        {
            try
            {
                await database.PrepareAsync();
                return;
            }
            catch (DbException error) when (IsRefusal(error))
            {
                throw new InputException($"The database refuses this seed: {error.Message}", error);
            }
            catch (Exception error) when (error is DbException or SocketException)
            {
                var reason = WithCause(error);
                if (reason != lastReason)
                    log.DatabaseAway(reason);
                lastReason = reason;
                await Task.Delay(TimeSpan.FromSeconds(1), stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        }
    }

    /// <summary>Npgsql says only that a connection or a handshake failed, and the innermost error says why.</summary>
    private static string WithCause(Exception error) =>
        error.InnerException is null ? error.Message : $"{error.Message}: {error.GetBaseException().Message}";

    /// <summary>A wrong password, database or privilege does not mend itself, so waiting is of no use.</summary>
    private static bool IsRefusal(DbException error)
    {
        const string InvalidAuthorizationClass = "28";
        const string UnknownDatabase = "3D000";
        const string InsufficientPrivilege = "42501";
        var state = error.SqlState ?? "";
        return state.StartsWith(InvalidAuthorizationClass, StringComparison.Ordinal)
            || state is UnknownDatabase or InsufficientPrivilege;
    }
}
