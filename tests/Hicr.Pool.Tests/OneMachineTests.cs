using System.Net;
using Hicr.Pool.Tests.Rigs;
using Hicr.Testing;

namespace Hicr.Pool.Tests;

public sealed class OneMachineTests
{
    [Fact]
    public async Task Three_commands_make_a_pool_whose_seed_can_be_killed_and_which_no_web_page_can_reach()
    {
        using var scratch = new Scratch();
        using var pool = new OneMachine(scratch["pool.db"]);
        var (listen, url, seed, node) = (pool.Listen, pool.Url, pool.Seed, pool.Node);
        await pool.StartSeedAsync();
        var user = new User(url);
        var data = scratch.Write("cohort.csv", await user.DoAsync("simulate", "--design", "table1-b", "--rows", "300"));
        string[] fit =
        [
            "fit",
            data,
            "--time",
            "time",
            "--event",
            "event",
            "--classes",
            "1-2",
            "--knots",
            "1",
            "--restarts",
            "2",
            "--json",
        ];

        var client = user.DoAsync([.. fit, "--out", scratch["there"], "--server", url]);
        await seed.Process!.UntilAsync(() =>
            client.IsCompleted || seed.Log.Contains("POST /api/v1/jobs", StringComparison.Ordinal)
        );
        seed.Dispose();
        seed.Start();
        node.Start();
        Assert.Equal(await user.DoAsync([.. fit, "--out", scratch["here"]]), await client);

        foreach (
            var (header, value) in (ValueTuple<string, string>[])
                [("Origin", "https://example.org"), ("Host", "example.org")]
        )
        {
            using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false })
            {
                DefaultRequestHeaders = { { header, value } },
            };
            Assert.Equal(HttpStatusCode.Forbidden, (await http.GetAsync($"{url}/api/v1/jobs")).StatusCode);
        }

        await user.AssertRefusedAsync(
            "only one seed",
            "seed",
            "--insecure",
            "--database",
            scratch["pool.db"],
            "--listen",
            listen,
            "--http",
            url
        );
        await user.AssertRefusedAsync(
            "Cannot listen on",
            "seed",
            "--insecure",
            "--database",
            scratch["other.db"],
            "--listen",
            listen,
            "--http",
            url
        );
        await user.AssertRefusedAsync("Cannot listen on", "node", "--insecure", "--seeds", listen, "--listen", listen);
        seed.Process!.Signal("TERM");
        Assert.Equal(0, await seed.EndAsync());
    }
}
