using System.Security.Cryptography;
using System.Text.Json;
using Hicr.Cli;
using Hicr.Pool.Tests.Rigs;

namespace Hicr.Pool.Tests;

/// <summary>The life of a job, as its owner sees it from the command line.</summary>
[Collection(nameof(SmallPool))]
public sealed class JobTests(SmallPool pool) : IAsyncLifetime
{
    private const string CohortFetched = "of 8000 rows";
    private const string Grid = "--classes 1-2 --knots 1 --baseline even --restarts 2";

    private string[] Detach => ["--server", pool.Admin.Server!, "--detach"];

    public async ValueTask InitializeAsync() => await pool.ReadyAsync();

    public ValueTask DisposeAsync() => ValueTask.CompletedTask;

    [Fact]
    public async Task A_pool_writes_the_local_runs_folder_whether_waited_for_or_fetched()
    {
        var user = await pool.AddGroupAsync();
        var node = pool.Nodes[0];
        var logStart = node.Log.Length;
        var printed = await user.DoAsync(pool.Fit("here", Grid, isLocal: true));
        var job = await user.DoAsync(pool.Fit("unused", Grid + " --detach"));
        await user.DoAsync("jobs", "watch", job);

        Assert.Equal(printed, await user.DoAsync("jobs", "fetch", job, "--out", pool.Scratch["fetched"]));
        Assert.Equal(printed, await user.DoAsync(pool.Fit("waited", Grid)));
        Assert.Equal(Contents("here"), Contents("waited"));

        // A fetched report cannot show the command, which names a file and so is not uploaded.
        AssertOnlyTheCommandDiffers("here", "fetched");
        Assert.False(Path.Exists(pool.Scratch["unused"]));
        Assert.Equal(job, Assert.Single(await user.JobsAsync()).Id);
        Assert.Contains("State: finished", await user.DoAsync("jobs", "show", job));

        // The node may have the cohort from an earlier test, and otherwise fetches it once for all these items.
        await pool.UntilAsync("the node has logged a fetch", () => node.HasLogged(CohortFetched));
        Assert.InRange(node.Log.AsSpan(logStart).Count(CohortFetched), 0, 1);

        await user.DoAsync(pool.Fit("fetched", Grid, isLocal: true));
        Assert.Equal(0, Count("fetched", "items_computed"));
    }

    [Fact]
    public async Task A_doubt_about_the_table_is_in_a_fetched_result()
    {
        var user = await pool.AddGroupAsync();
        var lines = File.ReadLines(pool.Data).Take(300).ToList();
        var data = pool.Scratch.Write("copies.csv", string.Join('\n', [.. lines, .. lines[1..9]]));
        string[] fit = ["fit", data, "--time", "time", "--event", "event", .. Grid.Split(' ')];
        var job = await user.DoAsync([.. fit, "--server", user.Server!, "--detach"]);
        await user.DoAsync("jobs", "watch", job);
        await user.DoAsync("jobs", "fetch", job, "--out", pool.Scratch["doubted"]);

        foreach (var file in new[] { "result.json", "report.html" })
            Assert.Contains(
                "8 duplicate rows",
                await File.ReadAllTextAsync(
                    Path.Combine(pool.Scratch["doubted"], file),
                    TestContext.Current.CancellationToken
                )
            );
    }

    [Fact]
    public async Task Resampling_on_a_pool_gives_the_local_bytes_whether_waited_for_or_fetched_with_its_fit()
    {
        var user = await pool.AddGroupAsync();
        var data = FewRows();
        var printed = await FitAndResampleAsync("resampled here", []);
        await FitAndResampleAsync("resampled there", ["--server", user.Server!]);
        Assert.Equal(Contents("resampled here"), Contents("resampled there"));

        var jobs = await user.JobsAsync();
        Assert.Equal(printed, await user.DoAsync("jobs", "fetch", jobs[1].Id, "--out", pool.Scratch["bare"]));
        await user.DoAsync("jobs", "fetch", jobs[2].Id, "--out", pool.Scratch["bare"]);
        AssertOnlyTheCommandDiffers("resampled here", "bare");

        async Task<string> FitAndResampleAsync(string folder, string[] server)
        {
            await user.DoAsync(pool.Fit(folder, Grid, isLocal: server is [], data));
            var tables = await user.DoAsync(["bootstrap", pool.Scratch[folder], data, "--resamples", "39", .. server]);
            await user.DoAsync(["validate", pool.Scratch[folder], data, "--times", "5", "--folds", "2", .. server]);
            return tables;
        }
    }

    [Fact]
    public async Task Evidence_is_fetched_beside_its_own_fit_and_no_other()
    {
        var user = await pool.AddGroupAsync();
        var data = FewRows();
        await user.DoAsync(pool.Fit("evidence", Grid, isLocal: true, data));
        await user.DoAsync(pool.Fit("unrelated", Grid + " --criterion bic", data: data));
        var job = await user.DoAsync(["bootstrap", pool.Scratch["evidence"], data, "--resamples", "39", .. Detach]);
        string[] fetch = ["jobs", "fetch", job, "--out"];

        var before = Contents("unrelated");
        await user.AssertRefusedAsync("holds another fit", [.. fetch, pool.Scratch["unrelated"]]);
        await user.AssertRefusedAsync("run the same hicr fit", [.. fetch, pool.Scratch["unrelated"], "--overwrite"]);
        await user.AssertRefusedAsync("run the same hicr fit", [.. fetch, pool.Scratch["new"]]);
        await user.AssertRefusedAsync("--times is for", [.. fetch, pool.Scratch["evidence"], "--times", "5"]);
        Assert.Equal(before, Contents("unrelated"));
        Assert.False(Path.Exists(pool.Scratch["new"]));

        var json = await user.DoAsync([.. fetch, pool.Scratch["evidence"], "--json"]);
        Assert.Equal(Text("evidence/bootstrap.json").TrimEnd(), json);

        // Once the pool has the fit, it can replace the other.
        await user.DoAsync(pool.Fit("uploaded", Grid, data: data));
        await user.DoAsync([.. fetch, pool.Scratch["unrelated"], "--overwrite"]);
        AssertOnlyTheCommandDiffers("evidence", "unrelated");
    }

    [Fact]
    public async Task A_validation_keeps_its_first_times_and_can_be_fetched_with_others()
    {
        var user = await pool.AddGroupAsync();
        var data = FewRows();
        await user.DoAsync(pool.Fit("scored", Grid, isLocal: true, data));
        string[] validate = ["validate", pool.Scratch["scored"], data, "--folds", "2", "--times"];
        var first = await user.RunAsync([.. validate, "5,2", .. Detach]);
        var second = await user.RunAsync([.. validate, "3", .. Detach]);
        var job = first.Output.TrimEnd();
        Assert.Equal(first.Output, second.Output);
        Assert.Equal("", first.Error);
        Assert.Contains($"hicr jobs fetch {job} --times 3", second.Error);

        string[] fetch = ["jobs", "fetch", job, "--out", pool.Scratch["scored"]];
        await user.AssertRefusedAsync("--times must lie", [.. fetch, "--times", "1e9"]);
        await AssertSameFilesAsync(fetch, [.. validate, "2,5"]);
        await AssertSameFilesAsync([.. fetch, "--times", "3"], [.. validate, "3"]);

        async Task AssertSameFilesAsync(string[] fetching, string[] local)
        {
            var printed = await user.DoAsync(fetching);
            var fetched = Contents("scored");
            Assert.Equal(printed, await user.DoAsync(local));
            Assert.Equal(fetched, Contents("scored"));
        }
    }

    [Fact]
    public async Task A_wider_grid_builds_on_the_groups_own_results_and_nobody_elses()
    {
        var user = await pool.AddGroupAsync();
        var other = await pool.AddGroupAsync();
        var wider = Grid.Replace("--restarts 2", "--restarts 3");
        await user.DoAsync(pool.Fit("grown", Grid));
        await user.DoAsync(pool.Fit("grown", wider));
        await other.DoAsync(pool.Fit("fresh", wider));

        Assert.Equal(Contents("fresh"), Contents("grown"));
        Assert.InRange(Count("grown", "items_resumed"), 3, int.MaxValue);
        Assert.Equal(0, Count("fresh", "items_resumed"));

        await user.AssertRefusedAsync("--seed 1 against 2", pool.Fit("grown", Grid + " --seed 2"));
        Assert.Equal(2, (await user.JobsAsync()).Length);
    }

    [Fact]
    public async Task A_small_job_passes_a_huge_one_which_can_be_cancelled_taken_up_and_deleted()
    {
        var user = await pool.AddGroupAsync("--max-jobs", "2");
        var huge = await pool.SubmitEndlessAsync(user);
        await pool.UntilAsync("it has results", async () => (await user.JobAsync(huge)).Items > 0);
        await user.DoAsync(pool.Fit("small", Grid));

        await user.DoAsync("jobs", "cancel", huge);
        Assert.NotEqual(0, (await user.JobAsync(huge)).Items);
        var watched = await user.RunAsync(["jobs", "watch", huge]);
        Assert.Equal(App.Failed, watched.Status);
        Assert.Contains("cancelled", watched.Error);
        await pool.UntilAsync("its items are dropped", async () =>
            await user.GroupAsync() is { Leased: 0, Waiting: 0 }
        );

        Assert.Equal(huge, await pool.SubmitEndlessAsync(user));
        await pool.UntilAsync("it goes on", async () => (await user.JobAsync(huge)).Progress?.ItemsReused > 0);
        var second = await pool.SubmitEndlessAsync(user, seed: Rig.EndlessSeed + 1);
        await user.AssertRefusedAsync("limit of 2 unfinished jobs", pool.Fit("third", Grid + " --seed 3 --detach"));
        await user.DoAsync("jobs", "delete", huge);
        await user.DoAsync("jobs", "delete", second);
        await user.AssertRefusedAsync("has no job", "jobs", "show", huge);
    }

    /// <summary>A cohort small enough to resample.</summary>
    private string FewRows() => pool.Scratch.Write("few.csv", string.Join('\n', File.ReadLines(pool.Data).Take(300)));

    private string Text(string file) => File.ReadAllText(pool.Scratch[file]);

    /// <summary>A count in a folder's run.json.</summary>
    private int Count(string folder, string name) =>
        JsonElement.Parse(Text($"{folder}/run.json")).GetProperty(name).GetInt32();

    /// <summary>The name of every file, with the hash of those that do not tell of the run itself.</summary>
    private Dictionary<string, string> Contents(string folder)
    {
        Dictionary<string, string> hashes = [];
        foreach (var path in Directory.GetFiles(pool.Scratch[folder], "*", SearchOption.AllDirectories))
        {
            var name = Path.GetRelativePath(pool.Scratch[folder], path);
            var tellsOfRun = name is "run.json" or "journal.db";
            hashes[name] = tellsOfRun ? "" : Convert.ToHexString(SHA256.HashData(File.ReadAllBytes(path)));
        }

        return hashes;
    }

    private void AssertOnlyTheCommandDiffers(string folder, string other)
    {
        var different = Contents(folder).Except(Contents(other)).Select(file => file.Key);
        Assert.Equal(["report-options.json", "report.html"], different.Order(StringComparer.Ordinal));
    }
}
