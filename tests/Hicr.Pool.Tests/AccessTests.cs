using System.Net;
using System.Text.Json;
using System.Text.RegularExpressions;
using Hicr.Pool.Tests.Rigs;

namespace Hicr.Pool.Tests;

/// <summary>What each kind of token may do and see.</summary>
[Collection(nameof(SmallPool))]
public sealed partial class AccessTests(SmallPool pool) : IAsyncLifetime
{
    private const string Tiny = "--classes 1 --knots 1 --baseline even --detach";

    public async ValueTask InitializeAsync() => await pool.ReadyAsync();

    public ValueTask DisposeAsync() => ValueTask.CompletedTask;

    [Fact]
    public async Task Every_route_but_the_health_checks_needs_a_token_and_every_change_to_the_pool_the_admins()
    {
        var user = await pool.AddGroupAsync();
        using var stranger = pool.Http(token: null);
        using var member = pool.Http(user.Token);
        using var monitor = pool.Http(Secret("monitor.token"));
        var routes = await ListRoutesAsync(member);

        Assert.Contains((HttpMethod.Post, "/api/v1/cluster/down"), routes);
        foreach (var (method, path) in routes)
        {
            var isHealthCheck = path is "/healthz" or "/readyz";
            var isChange = method != HttpMethod.Get;
            var concernsJobs = path.Contains("/jobs", StringComparison.Ordinal);
            var givesData = path.Contains("/jobs/{id}/", StringComparison.Ordinal);

            Assert.Equal(isHealthCheck ? HttpStatusCode.OK : HttpStatusCode.Unauthorized, await StatusAsync(stranger));
            if (isChange && !concernsJobs)
                Assert.Equal(HttpStatusCode.Forbidden, await StatusAsync(member));
            if (isChange || givesData)
                Assert.Equal(HttpStatusCode.Forbidden, await StatusAsync(monitor));

            async Task<HttpStatusCode> StatusAsync(HttpClient http)
            {
                using var request = new HttpRequestMessage(method, RouteParameter().Replace(path, "x"));
                using var response = await http.SendAsync(request);
                return response.StatusCode;
            }
        }
    }

    [Fact]
    public async Task A_missing_or_revoked_token_is_refused_and_nothing_is_written()
    {
        var user = await pool.AddGroupAsync();
        var group = (await user.GroupAsync()).Group.Name;
        var second = user with { Token = await pool.Admin.DoAsync("groups", "token", group) };
        var firstTokenId = user.Token!.Split('_')[1];
        await pool.Admin.DoAsync("groups", "revoke", group, firstTokenId);

        await (user with { Token = null }).AssertRefusedAsync("needs a token", pool.Fit("refused", "--classes 1"));
        await user.AssertRefusedAsync("revoked", pool.Fit("refused", "--classes 1"));
        Assert.False(Path.Exists(pool.Scratch["refused"]));
        Assert.Empty(await second.JobsAsync());

        await pool.Admin.DoAsync("groups", "remove", group);
        await second.AssertRefusedAsync("revoked", "jobs", "list");
    }

    [Fact]
    public async Task Another_groups_token_finds_nothing_of_a_job_even_with_the_same_cohort()
    {
        var owner = await pool.AddGroupAsync();
        var other = await pool.AddGroupAsync();
        var job = await owner.DoAsync(pool.Fit("own", Tiny));
        Assert.Empty(await other.JobsAsync());
        Assert.NotEqual(job, await other.DoAsync(pool.Fit("own", Tiny)));

        foreach (var verb in (string[])["show", "watch", "cancel", "delete"])
            await other.AssertRefusedAsync("has no job", "jobs", verb, job);
        await other.AssertRefusedAsync("has no job", "jobs", "fetch", job, "--out", pool.Scratch["taken"]);
        await owner.DoAsync("jobs", "fetch", job, "--out", pool.Scratch["own"]);

        // The owner asks first, so the seed has these in memory when the other does.
        using var ownHttp = pool.Http(owner.Token);
        using var otherHttp = pool.Http(other.Token);
        foreach (var part in (string[])["grid", "result.json", "report.html", "folder.zip"])
        {
            Assert.Equal(HttpStatusCode.OK, (await ownHttp.GetAsync($"/api/v1/jobs/{job}/{part}")).StatusCode);
            Assert.Equal(HttpStatusCode.NotFound, (await otherHttp.GetAsync($"/api/v1/jobs/{job}/{part}")).StatusCode);
        }

        // A line reaches the log some time after its request has been answered.
        await pool.UntilAsync("the fetch is logged", () => pool.Seeds[0].HasLogged($"{job} results by group"));
        var someonesCovariate = File.ReadLines(pool.Data).ElementAt(1).Split(',')[2];
        string[] secrets = [owner.Token!, pool.Admin.Token!, someonesCovariate];
        Assert.All(secrets, secret => Assert.DoesNotContain(secret, pool.Logs));
    }

    [Fact]
    public async Task A_client_refuses_a_pool_that_its_authority_did_not_sign()
    {
        await pool.Admin.DoAsync("pool", "init", pool.Scratch["elsewhere"]);
        var withOtherAuthority = pool.Admin with { Authority = pool.Scratch["elsewhere/ca.crt"] };
        var withNoAuthority = pool.Admin with { Authority = null };
        await withOtherAuthority.AssertRefusedAsync("Cannot trust", "jobs", "list");
        await withNoAuthority.AssertRefusedAsync("Cannot trust", "jobs", "list");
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

    [Theory]
    [InlineData("POST", "/api/v1/jobs", HttpStatusCode.UnsupportedMediaType)]
    [InlineData("PUT", "/api/v1/jobs", HttpStatusCode.MethodNotAllowed)]
    public async Task A_wrong_type_or_method_is_not_blamed_on_the_token(
        string method,
        string route,
        HttpStatusCode status
    )
    {
        var user = await pool.AddGroupAsync();
        using var http = pool.Http(user.Token);
        using var request = new HttpRequestMessage(new HttpMethod(method), route)
        {
            Content = new StringContent("text"),
        };
        using var response = await http.SendAsync(request);
        Assert.Equal(status, response.StatusCode);
        Assert.Contains("openapi.json", await response.Content.ReadAsStringAsync());
    }

    [Fact]
    public async Task A_client_that_speaks_http_to_a_secure_pool_is_told_to_use_https()
    {
        var inTheClear = pool.Admin with { Server = pool.Admin.Server!.Replace("https://", "http://") };
        var ending = await inTheClear.RunAsync(["jobs", "list"]);
        Assert.Contains("https://", ending.Error);
    }

    [Fact]
    public async Task The_monitor_reads_a_groups_items_and_compute_time()
    {
        var user = await pool.AddGroupAsync();
        var job = await user.DoAsync(pool.Fit("counted", Tiny));
        await user.DoAsync("jobs", "watch", job);
        var finished = await user.JobAsync(job);

        using var http = pool.Http(Secret("monitor.token"));
        var itemsLine = $"hicr_items_total{{group=\"{finished.Group}\"}} {finished.Items}\n";
        await pool.UntilAsync("the items are counted", async () =>
            (await http.GetStringAsync("/metrics")).Contains(itemsLine, StringComparison.Ordinal)
        );

        var metrics = await http.GetStringAsync("/metrics");
        Assert.Matches($"hicr_compute_seconds_total{{group=\"{finished.Group}\"}} [0.]*[1-9]", metrics);

        // Prometheus's text format: a comment, or a name with its labels and a number.
        Assert.All(metrics.TrimEnd().Split('\n'), line =>
            Assert.Matches("""^(# (HELP|TYPE) hicr_\w+ .+|hicr_\w+(\{(\w+="[^"]*",?)+\})? [-+.\dE]+)$""", line)
        );
    }

    [GeneratedRegex(@"\{\w+\}")]
    private static partial Regex RouteParameter();

    private static async Task<List<(HttpMethod Method, string Path)>> ListRoutesAsync(HttpClient http)
    {
        var description = JsonElement.Parse(await http.GetStringAsync("/api/v1/openapi.json"));
        List<(HttpMethod, string)> routes = [];
        foreach (var path in description.GetProperty("paths").EnumerateObject())
        {
            foreach (var method in path.Value.EnumerateObject())
                routes.Add((HttpMethod.Parse(method.Name), path.Name));
        }

        return routes;
    }

    private string Secret(string file) => File.ReadAllText(Path.Combine(pool.Secrets, file));
}
