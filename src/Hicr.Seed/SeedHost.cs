using System.Data.Common;
using Akka.Actor;
using Akka.Cluster.Tools.Singleton;
using Hicr.Cluster;
using Hicr.Engine;
using Hicr.Seed.Aggregation;
using Hicr.Seed.Api;
using Hicr.Seed.Journal;
using Hicr.Seed.Keeping;
using Hicr.Seed.Storage;
using Microsoft.Extensions.Logging;

namespace Hicr.Seed;

/// <param name="Member">How it takes part in the cluster.</param>
/// <param name="Http">Where it serves the API.</param>
/// <param name="Database">A file, or the address of a PostgreSQL database.</param>
/// <param name="MaxUploadMb">The largest upload, in megabytes.</param>
/// <param name="MaxItems">The most items that a job may queue at its start.</param>
internal sealed record SeedOptions(MemberOptions Member, Uri Http, string Database, int MaxUploadMb, int MaxItems)
{
    public void Check()
    {
        Member.Check(Http);
        if (Http.Scheme != (Member.Secrets is null ? "http" : "https"))
            throw new InputException(
                "--http takes an https:// address with --secrets, and an http:// one with --insecure."
            );
        if (Member.Seeds.Count > 1 && !Database.Contains("://", StringComparison.Ordinal))
            throw new InputException(
                "Several seeds need one database that all of them reach: give --database a postgres:// address."
            );
    }
}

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
        await using var api = ApiHost.Build(options, database, link, logs);

        // A SQLite file is checked before a port is opened. PostgreSQL may take long to come, and health checks must be answered meanwhile.
        var prepared = PrepareAsync(database, log, stop);
        if (prepared.IsFaulted)
            await prepared;
        await api.ListenAsync(options.Http);
        log.Serving(api.Urls.Single());
        await prepared;

        // Any seed may have to take over, and must then be quick.
        _ = JournalRehearsal.Start();
        await membership.RunAsync(
            system =>
            {
                var keeper = Keeper.Props(database, log, JournalRules.OfPool);
                system.ActorOf(
                    ClusterSingletonManager.Props(
                        keeper,
                        PoisonPill.Instance,
                        ClusterSingletonManagerSettings.Create(system)
                    ),
                    MemberSystem.Singleton
                );
                link.Coordinator = MemberSystem.Coordinator(system);
            },
            stop
        );
        await api.StopAsync(CancellationToken.None);
    }

    private static async Task PrepareAsync(PoolDatabase database, ILogger log, CancellationToken stop)
    {
        for (string? last = null; !stop.IsCancellationRequested; )
        {
            try
            {
                await database.PrepareAsync();
                return;
            }
            catch (DbException error) when (error.SqlState is ['2', '8', ..] or "3D000" or "42501")
            {
                // A wrong password, database or privilege does not mend itself.
                throw new InputException($"The database refuses this seed: {error.Message}", error);
            }
            catch (Exception error) when (error is DbException or System.Net.Sockets.SocketException)
            {
                if (error.Message != last)
                    log.DatabaseAway(last = error.Message);
                await Task.Delay(TimeSpan.FromSeconds(1), stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        }
    }
}
