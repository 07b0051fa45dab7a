using System.Collections.Concurrent;
using System.IO.Pipelines;
using System.Net;
using System.Runtime.CompilerServices;
using Akka.Actor;
using Akka.Configuration;
using Google.Protobuf;
using Hicr.Engine;
using Hicr.Engine.Analyses.Planning;
using Hicr.Engine.Analyses.Sweep;
using Hicr.Engine.Frame.BaseHazards;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Files.Input;
using Hicr.Messages;
using Hicr.Messages.Jobs;
using Hicr.Messages.Mapping;
using Hicr.Messages.Pool;
using Hicr.Node;
using Hicr.Pool.Tests.Rigs;
using Hicr.Seed.Aggregation;
using Hicr.Seed.Keeping;
using Hicr.Seed.Storage;
using Hicr.Seed.Uploads;
using Hicr.Testing;
using Microsoft.Extensions.Logging.Abstractions;
using Proto = Hicr.Messages.Proto;

namespace Hicr.Pool.Tests.Storage;

/// <summary>
/// What must hold on either database, with the real keeper, coordinator, aggregators and node in this process.
/// </summary>
public abstract class JournalSuite : IAsyncLifetime
{
    private const string Team = PoolDatabase.DefaultGroup;
    private static readonly Cohort Cohort = Simulated.TableOneB(150, 1);
    private protected static readonly FitSettings Small = new()
    {
        Classes = [1, 2],
        Knots = [1],
        Baselines = [Baseline.Even],
        Restarts = 3,
    };
    private static readonly IReadOnlyDictionary<string, ItemResult> Serial = Plans.Run(
        new SweepPlan(Small, Cohort.Rows),
        Cohort,
        Small.ForItems()
    );

    private readonly ConcurrentQueue<string> computed = [];
    private readonly List<ActorSystem> systems = [];
    private PoolDatabase? database;

    private protected PoolDatabase Database => database!;

    private protected JobStore Jobs => new(Database);

    public async ValueTask InitializeAsync()
    {
        database = PoolDatabase.At(await CreateAsync());
        await database.PrepareAsync();
    }

    public virtual async ValueTask DisposeAsync()
    {
        await StopAsync();
        database?.Dispose();
        GC.SuppressFinalize(this);
    }

    [Fact]
    public async Task A_farewell_counts_although_the_nodes_end_is_known_first()
    {
        var (system, keeper) = StartKeeper(long.MaxValue);
        var node = system.ActorOf(Props.Empty);
        keeper.Tell(new NodeReport { Compatibility = Compatibility.Current, Threads = 1 }, node);
        Assert.Single((await StatusAsync(keeper)).Nodes);
        await node.GracefulStop(Tools.Patience);
        await StatusAsync(keeper);
        keeper.Tell(new NodeLeaving(), node);
        Assert.Empty((await StatusAsync(keeper)).Nodes);
    }

    [Fact]
    public async Task Compute_time_adds_up_over_coordinators_and_outlives_its_job()
    {
        var job = await InterruptedJobAsync();
        var before = await UsageAsync();
        Assert.Equal(computed.Count, before.Items);
        Assert.True(before.Seconds > 0);

        Start();
        await AssertFinishesAsync(job);
        await StopAsync();
        await Jobs.DeleteAsync(job);

        var after = await UsageAsync();
        Assert.Equal(Serial.Count, after.Items);
        Assert.True(after.Seconds > before.Seconds);

        // A month may end during the test.
        async Task<(double Seconds, long Items)> UsageAsync()
        {
            var months = (await new UsageStore(Database).ListAsync()).FindAll(usage => usage.Group == Team);
            return (months.Sum(usage => usage.Seconds), months.Sum(usage => usage.Items));
        }
    }

    [Theory]
    [InlineData("DELETE FROM snapshot")]
    [InlineData("UPDATE snapshot SET snapshot = substr(snapshot, 1, 50)")]
    [InlineData(
        "UPDATE journal SET message = substr(message, 1, 50) "
            + "WHERE sequence_number < (SELECT MAX(sequence_number) FROM snapshot)"
    )]
    public async Task A_job_goes_on_from_its_snapshot_or_else_from_its_events(string damage)
    {
        var job = await InterruptedJobAsync();
        await SqlAsync(damage);
        Start();

        await AssertFinishesAsync(job);
        Assert.Equal(Serial.Keys.Order(), computed.Order());
        Assert.Equal(0, await CountAsync("journal"));
        Assert.Equal(0, await CountAsync("snapshot"));
    }

    [Theory]
    [InlineData("DELETE FROM snapshot; UPDATE journal SET message = substr(message, 1, 50) WHERE sequence_number = 2")]
    [InlineData("UPDATE jobs SET description = substr(description, 1, 20)")]
    public async Task A_damaged_job_fails_with_the_reason_and_the_pool_goes_on(string damage)
    {
        var job = await InterruptedJobAsync();
        await SqlAsync(damage);
        Start();

        Assert.Contains("cannot read what it has stored", (await EndedAsync(job)).Reason);
        var nextJob = await SubmitAsync(Small with { Seed = 2 });
        Assert.Equal(JobState.Finished, (await EndedAsync(nextJob)).State);
    }

    [Fact]
    public async Task Two_coordinators_at_once_change_no_result()
    {
        var job = await SubmitAsync(Small);
        Start();
        Start();
        await AssertFinishesAsync(job);
    }

    [Fact]
    public async Task An_item_that_fails_three_times_fails_its_job_which_can_be_taken_up_again()
    {
        var attempts = 0;
        var job = await SubmitAsync(Small);
        Start(
            (item, _) =>
            {
                if (item is PolishItem { Cell.Classes: 2 } && Interlocked.Increment(ref attempts) <= Keeper.Attempts)
                    throw new ArithmeticException("no number\0");
            }
        );

        var failed = await EndedAsync(job);
        Assert.Equal(JobState.Failed, failed.State);
        Assert.Equal(Keeper.Attempts, attempts);
        Assert.Contains("ArithmeticException: no number", failed.Reason);
        Assert.InRange(failed.Items, 1, Serial.Count - 1);
        Assert.Equal(job, await SubmitAsync(Small));
        await AssertFinishesAsync(job);
    }

    [Fact]
    public async Task A_job_whose_results_outgrow_the_limit_is_refused()
    {
        var job = await SubmitAsync(Small);
        Start(mostBytes: 500);
        Assert.Equal(JobState.Refused, (await EndedAsync(job)).State);
    }

    [Fact]
    public async Task Deleting_a_job_leaves_nothing_of_it()
    {
        var job = await InterruptedJobAsync();
        var (count, chunk) = await new PartStore(Database).CohortChunkAsync(Cohort.Hash, 0);
        Assert.Equal(1, count);
        await Jobs.DeleteAsync(job);

        foreach (var table in (string[])["jobs", "chunks", "journal", "snapshot"])
            Assert.Equal(0, await CountAsync(table));
        AssertGone(chunk[100..132]);
    }

    [Fact]
    public async Task A_stalled_download_keeps_nothing_of_a_deleted_job()
    {
        var job = await SubmitAsync(Small);
        var (_, chunk) = await new PartStore(Database).CohortChunkAsync(Cohort.Hash, 0);

        // Nobody reads this pipe, so the download stalls on its first chunk.
        var client = new Pipe(new PipeOptions(pauseWriterThreshold: 1, resumeWriterThreshold: 1));
        var download = new PartStore(Database).CopyAsync(job, PartStore.Cohort, client.Writer.AsStream());
        await client.Reader.ReadAsync();
        await Jobs.DeleteAsync(job);

        Assert.False(download.IsCompleted);
        AssertGone(chunk[100..132]);
        await client.Reader.CompleteAsync();
        await download;
    }

    [Fact]
    public async Task A_part_of_several_chunks_is_copied_whole_and_one_that_loses_a_chunk_fails()
    {
        var job = await SubmitAsync(Small);
        var body = new byte[2 * PartStore.ChunkBytes];
        new Random(1).NextBytes(body);
        await Database.WriteAsync(async sql =>
        {
            await PartStore.InsertAsync(sql, job, PartStore.Results, body);
            return true;
        });
        using var copy = new MemoryStream();
        Assert.True(await new PartStore(Database).CopyAsync(job, PartStore.Results, copy));
        Assert.Equal(JournalFormat.Wrap(body), copy.ToArray());

        await SqlAsync("DELETE FROM chunks WHERE number = 2");
        await Assert.ThrowsAsync<RefusalException>(() =>
            new PartStore(Database).CopyAsync(job, PartStore.Results, Stream.Null)
        );
    }

    [Fact]
    public async Task Submissions_at_once_make_one_job_and_cannot_slip_under_a_limit()
    {
        await new GroupStore(Database).ChangeAsync(Team, group => group with { MaxJobs = 2 });
        var sameJob = Enumerable.Range(0, 4).Select(_ => Task.Run(() => SubmitAsync(Small)));
        Assert.Single((await Task.WhenAll(sameJob)).Distinct());

        var otherJobs = Enumerable.Range(2, 4).Select(seed => Task.Run(() => SubmitAsync(Small with { Seed = seed })));
        var errors = await Task.WhenAll(otherJobs.Select(job => Record.ExceptionAsync(() => job).AsTask()));
        Assert.Equal(3, errors.Count(error => error is RefusalException { Status: HttpStatusCode.Conflict }));
        Assert.Equal(2, await CountAsync("jobs"));
    }

    [Fact]
    public async Task A_group_cannot_store_more_than_its_limit()
    {
        await new GroupStore(Database).ChangeAsync(Team, group => group with { MaxStorageMb = 1 });
        await SubmitAsync(Small);
        await SqlAsync("UPDATE jobs SET bytes = 999000");
        var error = await Assert.ThrowsAsync<RefusalException>(() => SubmitAsync(Small with { Seed = 2 }));
        Assert.Contains("1 MB", error.Message);
    }

    [Theory]
    [InlineData("UPDATE hicr_pool SET format = 1000", "newer hicr")]
    [InlineData("DROP TABLE hicr_pool", "not a pool's")]
    public async Task A_database_from_elsewhere_is_refused(string change, string reason)
    {
        await SqlAsync(change);
        Database.Dispose();
        Assert.Contains(reason, (await Assert.ThrowsAsync<InputException>(Database.PrepareAsync)).Message);
    }

    /// <returns>The location of an empty database.</returns>
    private protected abstract Task<string> CreateAsync();

    /// <summary>For a database that can promise that deleted bytes have left its files.</summary>
    private protected virtual void AssertGone(byte[] bytes) { }

    private protected static Task<PoolStatus> StatusAsync(IActorRef keeper) =>
        keeper.Ask<PoolStatus>(new StatusWanted(), Tools.Patience);

    private protected Task<string> SubmitAsync(FitSettings settings)
    {
        var dataset = new Dataset(Cohort, DataSummary.Describe(Cohort), [.. Enumerable.Range(1, Cohort.Rows)]);
        var upload = Upload.Pack("", dataset, new SweepJob(Cohort.Hash, settings, Cohort.Rows));
        return Jobs.SubmitAsync(Team, CheckedSubmission.Read(upload.ToByteArray(), 100));
    }

    /// <summary>A job stopped at its polishing, with all earlier results stored and some in a snapshot.</summary>
    private async Task<string> InterruptedJobAsync()
    {
        var job = await SubmitAsync(Small);
        var isPolishing = false;
        Start(HoldPolishing);
        await Tools.UntilAsync("it polishes", async () => isPolishing && await CountAsync("snapshot") > 0);
        await StopAsync();
        return job;

        void HoldPolishing(WorkItem item, CancellationToken cancellation)
        {
            if (item is PolishItem)
            {
                isPolishing = true;
                cancellation.WaitHandle.WaitOne();
            }

            cancellation.ThrowIfCancellationRequested();
        }
    }

    private (ActorSystem System, IActorRef Keeper) StartKeeper(long mostBytes)
    {
        var quiet = ConfigurationFactory.ParseString(
            """
            akka { loglevel = OFF, stdout-loglevel = OFF }
            akka.stdout-logger-class = "Hicr.Messages.SilentLogger, Hicr.Messages"
            """
        );
        var config = quiet.WithFallback(MessageSerializer.Config).WithFallback(Database.JournalConfig);
        var system = ActorSystem.Create("test", config);
        systems.Add(system);
        return (system, system.ActorOf(Keeper.Props(Database, NullLogger.Instance, new JournalRules(1, mostBytes))));
    }

    /// <summary>Starts a keeper, and a node of one thread.</summary>
    private protected IActorRef Start(
        Action<WorkItem, CancellationToken>? beforeItem = null,
        long mostBytes = long.MaxValue
    )
    {
        var (system, keeper) = StartKeeper(mostBytes);
        var workspace = new Workspace(Cohort);
        system.ActorOf(NodeActor.Props(keeper, 1, Run, new NodeIdentity("here", Compatibility.Current, _ => { })));
        return keeper;

        ItemResult Run(ItemContext context, WorkItem item, CancellationToken cancellation)
        {
            beforeItem?.Invoke(item, cancellation);
            computed.Enqueue(item.Key);
            return workspace.Run(item, context.Settings, cancellation);
        }
    }

    private Task StopAsync() => Task.WhenAll(systems.Select(system => system.Terminate()));

    private protected async Task<StoredJob> EndedAsync(string job)
    {
        await Tools.UntilAsync("the job ends", async () => (await Jobs.FindAsync(job))!.State != JobState.Running);
        return (await Jobs.FindAsync(job))!;
    }

    private protected async Task AssertFinishesAsync(string job)
    {
        var ended = await EndedAsync(job);
        Assert.Equal((JobState.Finished, ""), (ended.State, ended.Reason));
        using var stored = new MemoryStream();
        await new PartStore(Database).CopyAsync(job, PartStore.Results, stored);
        var results = Proto.JobResults.Parser.ParseFrom(JournalFormat.Unwrap(stored.ToArray())).Results;
        Assert.Equal(
            Serial.Values.Select(result => result.ToProto()).OrderBy(result => result.Key),
            results.OrderBy(result => result.Key)
        );
    }

    private Task<int> SqlAsync(string statement) =>
        Database.WriteAsync(sql => sql.ExecuteAsync(FormattableStringFactory.Create(statement)));

    private Task<long> CountAsync(string table) =>
        Database.ReadAsync(sql => sql.NumberAsync(FormattableStringFactory.Create($"SELECT COUNT(*) FROM {table}")));
}
