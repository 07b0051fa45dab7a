using System.Net;
using Google.Protobuf;
using Hicr.Engine.Analyses.Planning;
using Hicr.Engine.Analyses.Sweep;
using Hicr.Engine.Frame.BaseHazards;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Files.Input;
using Hicr.Messages;
using Hicr.Messages.Jobs;
using Hicr.Pool.Tests.Storage;
using Hicr.Seed.Aggregation;
using Hicr.Seed.Api;
using Hicr.Seed.Presenting;
using Hicr.Seed.Storage;
using Hicr.Seed.Uploads;
using Hicr.Testing;
using Proto = Hicr.Messages.Proto;

namespace Hicr.Pool.Tests.Presenting;

/// <summary>Grids and files from a database alone, with no coordinator to ask.</summary>
public abstract class PresenterSuite : IAsyncLifetime
{
    private static readonly Cohort Cohort = Simulated.TableOneB(150, 1);
    private static readonly FitSettings Small = new()
    {
        Classes = [1, 2],
        Knots = [1],
        Baselines = [Baseline.Even],
        Restarts = 1,
    };

    private PoolDatabase database = null!;
    private Presenter presenter = null!;
    private int events;

    private JobStore Jobs => new(database);

    public async ValueTask InitializeAsync()
    {
        database = PoolDatabase.At(await CreateAsync());
        await database.PrepareAsync();
        presenter = new Presenter(database, maxUploadMb: 1);
    }

    public virtual ValueTask DisposeAsync()
    {
        presenter?.Dispose();
        database?.Dispose();
        GC.SuppressFinalize(this);
        return ValueTask.CompletedTask;
    }

    [Fact]
    public async Task A_grid_fills_in_from_new_rows_of_the_journal_and_ends_as_the_outcome()
    {
        var job = await SubmitAsync(Small);
        Assert.Equal([(1, null), (2, null)], Values(await GridAsync(job)));

        // More events than one query reads.
        for (var psi = 560; psi >= 500; psi--)
            await RecordAsync(job, classes: 2, psi);
        Assert.Equal([(1, null), (2, 500)], Values(await GridAsync(job)));

        // Reading the earlier rows again would now fail. Three classes are a widening of the grid.
        await database.WriteAsync(sql => sql.ExecuteAsync($"UPDATE journal SET message = {new byte[] { 1 }}"));
        await RecordAsync(job, classes: 3, psi: 490);
        var provisional = await GridAsync(job);
        Assert.Equal([(1, null), (2, 500), (3, 490)], Values(provisional));
        Assert.Equal((true, null), (provisional.IsProvisional, provisional.Chosen));

        var outcome = await FinishAsync(job, Small);
        var final = await GridAsync(job);
        Assert.Equal([(1, outcome.Grid[0].Fit.Psi), (2, outcome.Grid[1].Fit.Psi)], Values(final));
        Assert.Equal((false, outcome.Winner.Fit.Psi), (final.IsProvisional, final.Chosen!.Psi));
    }

    [Fact]
    public async Task A_grid_has_what_its_job_inherits_but_only_in_its_own_cells()
    {
        var outcome = await FinishAsync(await SubmitAsync(Small), Small);
        var job = await SubmitAsync(Small with { Classes = [2, 3] });
        await RecordAsync(job, classes: 2, psi: 1e6);
        var cells = (await GridAsync(job)).Cells;
        Assert.Equal([2, 3], cells.Select(cell => cell.Classes));
        Assert.Equal(outcome.Grid[1].Fit.Psi, cells[0].Psi!.Value, tolerance: 0.1);
        Assert.Null(cells[1].Psi);

        var otherSeed = await SubmitAsync(Small with { Seed = 2 });
        Assert.Equal([(1, null), (2, null)], Values(await GridAsync(otherSeed)));
    }

    [Fact]
    public async Task A_winner_with_shape_terms_is_no_cell_of_the_grid()
    {
        var settings = Small with { Classes = [1], Shapes = "fade(z1)" };
        var job = await SubmitAsync(settings);
        var outcome = await FinishAsync(job, settings);
        var grid = await GridAsync(job);
        Assert.Equal([(1, outcome.Grid[0].Fit.Psi)], Values(grid));
        Assert.Null(grid.Chosen);
        Assert.Contains("shape terms", grid.Note);
    }

    [Fact]
    public async Task Files_are_built_once_and_forgotten_when_another_seed_deletes_their_job()
    {
        var id = await SubmitAsync(Small);
        await FinishAsync(id, Small);
        var job = (await Jobs.FindAsync(id))!;
        var both = await Task.WhenAll(presenter.FolderAsync(job, default), presenter.FolderAsync(job, default));
        Assert.Same(both[0], both[1]);
        await GridAsync(id);
        await presenter.SweepAsync();
        Assert.Equal([id], presenter.Jobs);

        await Jobs.DeleteAsync(id);
        await presenter.SweepAsync();
        Assert.Empty(presenter.Jobs);
    }

    [Fact]
    public async Task Damage_is_named()
    {
        var id = await SubmitAsync(Small);
        await FinishAsync(id, Small);
        await database.WriteAsync(sql => sql.ExecuteAsync($"UPDATE chunks SET data = {new byte[] { 1 }}"));
        var job = (await Jobs.FindAsync(id))!;
        var refusal = await Assert.ThrowsAsync<RefusalException>(() => presenter.FolderAsync(job, default));
        Assert.Equal(HttpStatusCode.Conflict, refusal.Status);
        Assert.Contains("what it has stored", refusal.Message);
    }

    /// <returns>The location of an empty database.</returns>
    private protected abstract Task<string> CreateAsync();

    private static List<(int Classes, double? Psi)> Values(GridView grid) =>
        [.. grid.Cells.Select(cell => (cell.Classes, cell.Psi))];

    private async Task<GridView> GridAsync(string id) =>
        await presenter.GridAsync((await Jobs.FindAsync(id))!, default);

    private Task<string> SubmitAsync(FitSettings settings)
    {
        var dataset = new Dataset(Cohort, DataSummary.Describe(Cohort), [.. Enumerable.Range(1, Cohort.Rows)]);
        var upload = Upload.Pack("", dataset, new SweepJob(Cohort, settings));
        return Jobs.SubmitAsync(PoolDatabase.DefaultGroup, CheckedSubmission.Read(upload.ToByteArray(), 100));
    }

    /// <summary>Writes one result to the journal, in the form that an aggregator does.</summary>
    private Task<int> RecordAsync(string job, int classes, double psi)
    {
        events++;
        var item = new StartItem(new Cell("latent-class", Baseline.Even, classes, Knots: 1), Restart: events);
        var recorded = new ResultsRecorded([LowestPsiTests.Result(item, psi)]);
        var serializer = new MessageSerializer(null!);
        FormattableString insert = $"""
            INSERT INTO journal (deleted, persistence_id, sequence_number, created, message, manifest)
            VALUES ({false}, {Aggregator.PersistenceIdOf(job)}, {events}, 0,
              {serializer.ToBinary(recorded)}, {serializer.Manifest(recorded)})
            """;
        return database.WriteAsync(sql => sql.ExecuteAsync(insert));
    }

    private async Task<SweepOutcome> FinishAsync(string job, FitSettings settings)
    {
        var plan = SweepPlan.For(settings, Cohort);
        var results = Plans.Run(plan, Cohort, settings.ForItems());
        var outcome = plan.Outcome(results);
        var record = new Proto.JobResults
        {
            Outcome = outcome.ToProto(),
            Results = { results.Values.Select(result => result.ToProto()) },
            Progress = new Proto.JobProgressed(),
        };
        await Jobs.FinishAsync(job, record);
        return outcome;
    }
}

public sealed class SqlitePresenterTests : PresenterSuite
{
    private readonly Scratch scratch = new();

    public override async ValueTask DisposeAsync()
    {
        await base.DisposeAsync();
        scratch.Dispose();
    }

    private protected override Task<string> CreateAsync() => Task.FromResult(scratch["pool.db"]);
}

public sealed class PostgresPresenterTests(SharedPostgres postgres) : PresenterSuite, IClassFixture<SharedPostgres>
{
    private protected override Task<string> CreateAsync() => postgres.AddDatabaseAsync();
}
