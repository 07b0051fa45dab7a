using System.Net;
using Hicr.Pool.Tests.Rigs;
using Hicr.Testing;

namespace Hicr.Pool.Tests;

/// <summary>The smallest pool: a seed, a node and a client on one machine, with no secrets.</summary>
public sealed class OneMachineTests
{
    private const string FitOptions = "--time time --event event --classes 1-2 --knots 1 --restarts 2 --json";

    [Fact]
    public async Task Three_commands_make_a_pool_whose_seed_can_be_killed_and_which_no_web_page_can_reach()
    {
        using var scratch = new Scratch();
        using var pool = new OneMachine(scratch["pool.db"]);
        await pool.StartSeedAsync();
        var user = new User(pool.Url);
        var data = scratch.Write("cohort.csv", await user.DoAsync("simulate", "--design", "table1-b", "--rows", "300"));
        string[] fit = ["fit", data, .. FitOptions.Split(' ')];

        // With no node yet, the job cannot end before the seed is killed.
        var client = user.DoAsync([.. fit, "--out", scratch["there"], "--server", pool.Url]);
        await pool.Seed.Process!.UntilAsync(() => client.IsCompleted || pool.Seed.HasLogged("POST /api/v1/jobs"));
        pool.Seed.Kill();
        pool.Seed.Start();
        pool.Node.Start();
        Assert.Equal(await user.DoAsync([.. fit, "--out", scratch["here"]]), await client);

        await AssertForbiddenAsync(pool.Url, "Origin", "https://example.org");
        await AssertForbiddenAsync(pool.Url, "Host", "example.org");

        string[] secondSeed = ["seed", "--insecure", "--listen", pool.Listen, "--http", pool.Url];
        string[] nodeOnTheSeedsPort = ["node", "--insecure", "--seeds", pool.Listen, "--listen", pool.Listen];
        await user.AssertRefusedAsync("only one seed", [.. secondSeed, "--database", scratch["pool.db"]]);
        await user.AssertRefusedAsync("Cannot listen on", [.. secondSeed, "--database", scratch["other.db"]]);
        await user.AssertRefusedAsync("Cannot listen on", nodeOnTheSeedsPort);

        pool.Seed.Process!.Signal("TERM");
        Assert.Equal(0, await pool.Seed.EndAsync());
    }

    [Fact]
    public async Task A_study_with_every_design_gives_a_pool_the_bytes_that_it_gives_here()
    {
        using var scratch = new Scratch();
        using var pool = new OneMachine(scratch["pool.db"]);
        await pool.StartSeedAsync();
        pool.Node.Start();
        var user = new User(pool.Url);
        var data = scratch.Write("cohort.csv", EveryDesign.Table(people: 200));
        string[] fit = ["fit", data, .. $"{FitOptions} {EveryDesign.Options}".Split(' ')];

        foreach (var (folder, site) in new[] { ("here", "--quiet"), ("there", $"--server={pool.Url}") })
        {
            await user.DoAsync([.. fit, "--out", scratch[folder], site]);
            await user.DoAsync("bootstrap", scratch[folder], data, "--resamples", "39", site);
            await user.DoAsync("validate", scratch[folder], data, "--folds", "2", site);
        }

        string[] files = ["result.json", "curves.csv", "classes.csv", "bootstrap.json", "validation.json"];
        string Read(string folder, string file) => File.ReadAllText(Path.Combine(scratch[folder], file));
        Assert.All(files, file => Assert.Equal(Read("here", file), Read("there", file)));
    }

    /// <summary>A request with a header that shows it to come from some other site's page.</summary>
    private static async Task AssertForbiddenAsync(string url, string header, string value)
    {
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        http.DefaultRequestHeaders.Add(header, value);
        using var response = await http.GetAsync($"{url}/api/v1/jobs");
        Assert.Equal(HttpStatusCode.Forbidden, response.StatusCode);
    }
}
