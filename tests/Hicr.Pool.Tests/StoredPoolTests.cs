using Hicr.Files.Json;
using Hicr.Pool.Tests.Rigs;
using Hicr.Seed.Api;
using Hicr.Testing;

namespace Hicr.Pool.Tests;

/// <summary>A database of format 1, with a fit, its bootstrap and a fit that had just begun. The files under Fixtures are never written again.</summary>
public sealed class StoredPoolTests
{
    private const string Fit = "2d5013f75798",
        Bootstrap = "b7a3eca01757",
        Unfinished = "b114f25b3de0";

    [Fact]
    public async Task Finished_jobs_are_fetched_without_a_node_and_an_unfinished_one_goes_on()
    {
        using var scratch = new Scratch();
        File.Copy(Stored("pool.db"), scratch["pool.db"]);
        using var pool = new OneMachine(scratch["pool.db"]);
        await pool.StartSeedAsync();
        var user = new User(pool.Url);

        await user.DoAsync("jobs", "fetch", Fit, "--out", scratch["fit"]);
        Assert.Equal(
            await File.ReadAllLinesAsync(Stored("grid.csv")),
            await File.ReadAllLinesAsync(scratch["fit/grid.csv"])
        );
        Assert.Equal(
            Bootstrap,
            await user.DoAsync(
                "bootstrap",
                scratch["fit"],
                Stored("cohort.csv"),
                "--resamples",
                "39",
                "--server",
                pool.Url,
                "--detach"
            )
        );
        Assert.Equal(
            ["finished", "finished", "waiting"],
            (await user.ReadAsync<JobView[]>("jobs", "list")).Select(job => job.State).Order()
        );

        pool.Node.Start();
        await user.DoAsync("jobs", "fetch", Unfinished, "--out", scratch["resumed"]);
        Assert.Equal(4, ResultJson.Read(scratch["resumed"]).Grid.Count);
    }

    private static string Stored(string name) => Path.Combine(AppContext.BaseDirectory, "Fixtures", "format1", name);
}
