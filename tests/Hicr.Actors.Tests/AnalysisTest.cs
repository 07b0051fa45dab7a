using System.Collections.Concurrent;
using System.Security.Cryptography;
using Hicr.Cli.Local;
using Hicr.Engine.Analyses.Planning;
using Hicr.Engine.Analyses.Sweep;
using Hicr.Engine.Frame.BaseHazards;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Messages;
using Hicr.Messages.Jobs;
using Hicr.Seed;
using Hicr.Testing;
using Microsoft.Data.Sqlite;

namespace Hicr.Actors.Tests;

/// <summary>A small real analysis in a folder of its own, with a record of what was computed.</summary>
public abstract class AnalysisTest : IDisposable
{
    private protected static readonly Cohort Cohort = Simulated.TableOneB(150, 1);
    private protected static readonly FitSettings Small = new()
    {
        Classes = [1, 2],
        Knots = [1],
        Baselines = [Baseline.Even],
        Restarts = 3,
    };

    private readonly Scratch scratch = new();

    private protected AnalysisTest() => Folder = scratch["out"];

    private protected static CancellationToken Token => TestContext.Current.CancellationToken;

    private protected string Folder { get; set; }

    private protected string Journal => Path.Combine(Folder, "journal.db");

    /// <summary>The keys of the items computed, over all runs.</summary>
    private protected ConcurrentQueue<string> Computed { get; } = [];

    /// <summary>The progress reports of the last run.</summary>
    private protected List<PlanProgress> Reports { get; } = [];

    public void Dispose()
    {
        scratch.Dispose();
        GC.SuppressFinalize(this);
    }

    /// <summary>The results that the plan gives on the calling thread, with no actors.</summary>
    private protected static IReadOnlyDictionary<string, ItemResult> Serial(FitSettings settings) =>
        Plans.Run(new SweepPlan(settings, Cohort.Rows), Cohort, settings.ForItems());

    /// <summary>Runs on one thread, which calls <paramref name="beforeItem"/> with each item's cancellation.</summary>
    private protected async Task<JobFinished> RunAsync(
        FitSettings? settings = null,
        Cohort? cohort = null,
        bool overwrite = false,
        Action<CancellationToken>? beforeItem = null,
        CancellationTokenSource? interrupt = null
    )
    {
        await using var local = LocalAnalysis.Start(Folder, 1);
        return await RunOnAsync(local, settings, cohort, overwrite, beforeItem, interrupt);
    }

    /// <summary>The same on an analysis that the test holds open.</summary>
    private protected Task<JobFinished> RunOnAsync(
        LocalAnalysis local,
        FitSettings? settings = null,
        Cohort? cohort = null,
        bool overwrite = false,
        Action<CancellationToken>? beforeItem = null,
        CancellationTokenSource? interrupt = null
    )
    {
        cohort ??= Cohort;
        var workspace = new Workspace(cohort);
        var job = new SweepJob(cohort.Hash, settings ?? Small, cohort.Rows);
        Reports.Clear();
        return local.RunAsync(job, Run, overwrite, Reports.Add, interrupt?.Token ?? Token);

        ItemResult Run(ItemContext context, WorkItem item, CancellationToken cancellation)
        {
            beforeItem?.Invoke(cancellation);
            var result = workspace.Run(item, context.Settings, cancellation);
            Computed.Enqueue(item.Key);
            return result;
        }
    }

    /// <summary>The name and hash of every file in the folder.</summary>
    private protected string[] Contents() => [.. Directory.GetFiles(Folder).Order().Select(NameAndHash)];

    /// <summary>Runs a statement on the journal.</summary>
    private protected void Sql(string sql)
    {
        var settings = new SqliteConnectionStringBuilder { DataSource = Journal, Pooling = false };
        using var connection = new SqliteConnection(settings.ToString());
        connection.Open();
        using var command = new SqliteCommand(sql, connection);
        command.ExecuteNonQuery();
    }

    private static string NameAndHash(string file) =>
        $"{file} {Convert.ToHexString(SHA256.HashData(File.ReadAllBytes(file)))}";
}
