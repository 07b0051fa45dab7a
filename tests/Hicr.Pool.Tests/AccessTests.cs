using System.Net;
using System.Text.Json;
using System.Text.RegularExpressions;
using Hicr.Pool.Tests.Rigs;
using Hicr.Seed.Api;

namespace Hicr.Pool.Tests;

[Collection(nameof(SmallPool))]
public sealed partial class AccessTests(SmallPool pool) : IAsyncLifetime
{
    private const string Tiny = "--classes 1 --knots 1 --baseline even --detach";

    public async ValueTask InitializeAsync() => await pool.ReadyAsync();

    public ValueTask DisposeAsync() => ValueTask.CompletedTask;

    [Fact]
    public async Task Every_route_but_the_health_checks_needs_a_token_and_every_change_to_the_pool_the_admins()
    {
        using HttpClient stranger = pool.Http(null),
            member = pool.Http((await pool.AddGroupAsync()).Token),
            monitor = pool.Http(Secret("monitor.token"));
        var paths = JsonElement
            .Parse(await member.GetStringAsync("/api/v1/openapi.json"))
            .GetProperty("paths")
            .EnumerateObject();
        var routes = paths
            .SelectMany(path =>
                path.Value.EnumerateObject().Select(verb => (Method: HttpMethod.Parse(verb.Name), Path: path.Name))
            )
            .ToList();

        Assert.Contains((HttpMethod.Post, "/api/v1/cluster/down"), routes);
        foreach (var (method, path) in routes)
        {
            Assert.Equal(
                path is "/healthz" or "/readyz" ? HttpStatusCode.OK : HttpStatusCode.Unauthorized,
                await StatusAsync(stranger)
            );
            if (method != HttpMethod.Get && !path.Contains("/jobs", StringComparison.Ordinal))
                Assert.Equal(HttpStatusCode.Forbidden, await StatusAsync(member));
            if (method != HttpMethod.Get || path.Contains("/parts", StringComparison.Ordinal))
                Assert.Equal(HttpStatusCode.Forbidden, await StatusAsync(monitor));

            async Task<HttpStatusCode> StatusAsync(HttpClient http) =>
                (await http.SendAsync(new HttpRequestMessage(method, Parameter().Replace(path, "x")))).StatusCode;
        }
    }

    [Fact]
    public async Task A_missing_or_revoked_token_is_refused_and_nothing_is_written()
    {
        var user = await pool.AddGroupAsync();
        var group = Assert.Single(await user.ReadAsync<GroupView[]>("groups", "list")).Group.Name;
        var second = user with { Token = await pool.Admin.DoAsync("groups", "token", group) };
        await pool.Admin.DoAsync("groups", "revoke", group, user.Token!.Split('_')[1]);

        await (user with { Token = null }).AssertRefusedAsync("needs a token", pool.Fit("refused", "--classes 1"));
        await user.AssertRefusedAsync("revoked", pool.Fit("refused", "--classes 1"));
        Assert.False(Path.Exists(pool.Scratch["refused"]));
        Assert.Empty(await second.ReadAsync<JobView[]>("jobs", "list"));

        await pool.Admin.DoAsync("groups", "remove", group);
        await second.AssertRefusedAsync("revoked", "jobs", "list");
    }

    [Fact]
    public async Task Another_groups_token_finds_nothing_of_a_job_even_with_the_same_cohort()
    {
        var (owner, other) = (await pool.AddGroupAsync(), await pool.AddGroupAsync());
        var job = await owner.DoAsync(pool.Fit("own", Tiny));
        Assert.Empty(await other.ReadAsync<JobView[]>("jobs", "list"));
        Assert.NotEqual(job, await other.DoAsync(pool.Fit("own", Tiny)));

        foreach (var verb in (string[])["show", "watch", "cancel", "delete"])
            await other.AssertRefusedAsync("has no job", "jobs", verb, job);
        await other.AssertRefusedAsync("has no job", "jobs", "fetch", job, "--out", pool.Scratch["taken"]);
        await owner.DoAsync("jobs", "fetch", job, "--out", pool.Scratch["own"]);

        string[] secrets = [owner.Token!, pool.Admin.Token!, File.ReadLines(pool.Data).ElementAt(1).Split(',')[2]];
        Assert.Contains($"{job} results by group", pool.Logs);
        Assert.All(secrets, secret => Assert.DoesNotContain(secret, pool.Logs));
    }

    [Fact]
    public async Task A_client_refuses_a_pool_that_its_authority_did_not_sign()
    {
        await pool.Admin.DoAsync("pool", "init", pool.Scratch["elsewhere"]);
        await (pool.Admin with { Authority = pool.Scratch["elsewhere/ca.crt"] }).AssertRefusedAsync(
            "Cannot trust",
            "jobs",
            "list"
        );
        await (pool.Admin with { Authority = null }).AssertRefusedAsync("Cannot trust", "jobs", "list");
    }

    [Theory]
    [InlineData(1_000_001, HttpStatusCode.RequestEntityTooLarge)]
    [InlineData(1000, HttpStatusCode.BadRequest)]
    public async Task An_upload_that_is_too_large_or_no_job_is_refused(int bytes, HttpStatusCode status)
    {
        using var http = pool.Http(pool.Admin.Token);
        http.DefaultRequestHeaders.ExpectContinue = true;
        using var upload = new ByteArrayContent(new byte[bytes])
        {
            Headers = { ContentType = new("application/octet-stream") },
        };
        Assert.Equal(status, (await http.PostAsync("/api/v1/jobs", upload)).StatusCode);
    }

    [Fact]
    public async Task The_monitor_reads_a_groups_items_and_compute_time()
    {
        var user = await pool.AddGroupAsync();
        var job = await user.DoAsync(pool.Fit("counted", Tiny));
        await user.DoAsync("jobs", "watch", job);
        var finished = await user.ReadAsync<JobView>("jobs", "show", job);

        using var http = pool.Http(Secret("monitor.token"));
        var metrics = "";
        await pool.UntilAsync("the items are counted", async () =>
            (metrics = await http.GetStringAsync("/metrics")).Contains(
                $"hicr_items_total{{group=\"{finished.Group}\"}} {finished.Items}\n",
                StringComparison.Ordinal
            )
        );
        Assert.Matches($"hicr_compute_seconds_total{{group=\"{finished.Group}\"}} [0.]*[1-9]", metrics);
        Assert.All(metrics.TrimEnd().Split('\n'), line =>
            Assert.Matches("""^(# (HELP|TYPE) hicr_\w+ .+|hicr_\w+(\{(\w+="[^"]*",?)+\})? [-+.\dE]+)$""", line)
        );
    }

    [GeneratedRegex(@"\{\w+\}")]
    private static partial Regex Parameter();

    private string Secret(string file) => File.ReadAllText(Path.Combine(pool.Secrets, file));
}
