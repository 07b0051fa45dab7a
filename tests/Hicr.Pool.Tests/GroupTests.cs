using System.Net;
using Hicr.Pool.Tests.Rigs;
using Hicr.Seed.Api;
using Hicr.Seed.Storage;

namespace Hicr.Pool.Tests;

/// <summary>The names of a group's tokens, and its usage.</summary>
[Collection(nameof(SmallPool))]
public sealed class GroupTests(SmallPool pool) : IAsyncLifetime
{
    private const string Tiny = "--classes 1 --knots 1 --baseline even --shapes none --detach";

    public async ValueTask InitializeAsync() => await pool.ReadyAsync();

    public ValueTask DisposeAsync() => ValueTask.CompletedTask;

    [Fact]
    public async Task A_tokens_name_is_in_the_list_of_groups_and_the_log_and_stays_with_its_jobs()
    {
        var first = await pool.AddGroupAsync("--name", "stroke registry");
        var group = (await first.GroupAsync()).Group.Name;
        var second = first with { Token = await pool.Admin.DoAsync("groups", "token", group, "--name", "Étude & co?") };
        var listed = await pool.Admin.DoAsync("groups", "list");
        Assert.Contains($"{Tokens.IdOf(first.Token!)}=stroke registry", listed);
        Assert.Contains($"{Tokens.IdOf(second.Token!)}=Étude & co?", listed);
        Assert.Empty((await first.GroupAsync()).TokenNames!);

        var job = await first.DoAsync(pool.Fit("named", Tiny));
        Assert.Equal(job, await second.DoAsync(pool.Fit("named", Tiny)));
        await pool.Admin.DoAsync("groups", "revoke", group, Tokens.IdOf(first.Token!));
        Assert.Equal("stroke registry", Assert.Single(await second.JobsAsync()).SubmittedBy);
        await pool.UntilAsync("it is logged", () =>
            pool.Seeds[0].HasLogged($"{job} by group {group} (stroke registry)")
        );
    }

    [Theory]
    [InlineData("two\nlines")]
    [InlineData("a name that goes on for longer than any column of a table should")]
    public async Task A_name_that_fits_no_line_is_refused_and_no_group_is_left_behind(string name)
    {
        await pool.Admin.AssertRefusedAsync("60 characters on one line", "groups", "add", "misnamed", "--name", name);
        Assert.DoesNotContain("misnamed", await pool.Admin.DoAsync("groups", "list"));
    }

    [Fact]
    public async Task A_token_needs_no_name_and_its_request_no_body()
    {
        using var http = pool.Http(pool.Admin.Token);
        using var response = await http.PostAsync("/api/v1/groups/default/tokens", content: null);
        Assert.Equal(HttpStatusCode.OK, response.StatusCode);
        var groups = await pool.Admin.ReadAsync<GroupView[]>("groups", "list");
        Assert.Contains("", groups.Single(view => view.Group.Name == "default").TokenNames!.Values);
    }

    [Fact]
    public async Task A_group_sees_its_own_usage_and_the_admin_everybodys()
    {
        var user = await pool.AddGroupAsync();
        var own = new Usage((await user.GroupAsync()).Group.Name, "2020-01", 5400, 12);
        var others = new Usage("removed", "2020-02", 60, 3);
        using (var database = PoolDatabase.At(pool.Scratch["pool.db"]))
            await new UsageStore(database).RecordAsync("earlier", [own, others]);

        Assert.Equal([own], await user.ReadAsync<Usage[]>("groups", "usage"));
        Assert.Matches($@"2020-01 +{own.Group} +1\.50 +5400 +12", await user.DoAsync("groups", "usage"));
        Assert.Contains(others, await pool.Admin.ReadAsync<Usage[]>("groups", "usage"));
    }
}
