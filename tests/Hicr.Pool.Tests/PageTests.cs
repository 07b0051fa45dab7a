using System.IO.Compression;
using System.Text.Json;
using System.Text.RegularExpressions;
using Hicr.Pool.Tests.Rigs;
using Hicr.Seed.Api;
using Hicr.Seed.Storage;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Hicr.Pool.Tests;

/// <summary>The pool's own web page, in a real browser.</summary>
[Collection(nameof(SmallPool))]
public sealed partial class PageTests(SmallPool pool, Browser browser) : IClassFixture<Browser>, IAsyncLifetime
{
    private const string Markup = "<img src=x onerror=alert(1)>";
    private const string Small = "--classes 1-2 --knots 1-2 --baseline even --restarts 1 --shapes none --detach";
    private IPage page = null!;

    public async ValueTask InitializeAsync()
    {
        await pool.ReadyAsync();
        page = await browser.OpenAsync(pool.Admin.Server!);
    }

    public async ValueTask DisposeAsync() => await browser.CloseWindowsAsync();

    [Fact]
    public async Task A_token_lasts_for_its_tab_until_it_is_signed_out_or_revoked()
    {
        var user = await pool.AddGroupAsync();
        await SignInAsync("mistyped");
        await Expect(page.GetByRole(AriaRole.Alert)).ToContainTextAsync("does not know that token");
        await Browser.InspectAsync(page, "sign-in", auditsPhoneToo: true);
        await SignInAsync(user.Token!);
        await Expect(Heading("Jobs")).ToBeVisibleAsync();

        await page.ReloadAsync();
        await Expect(page.GetByRole(AriaRole.Heading)).ToBeVisibleAsync();
        Assert.True(await Heading("Jobs").IsVisibleAsync());
        var otherTab = await page.Context.NewPageAsync();
        await otherTab.GotoAsync(pool.Admin.Server!);
        Assert.Equal("Sign in", await otherTab.GetByRole(AriaRole.Heading).TextContentAsync());
        await otherTab.CloseAsync();

        await Button("Sign out").ClickAsync();
        await Expect(Heading("Sign in")).ToBeVisibleAsync();
        Assert.Equal(0, await page.EvaluateAsync<int>("sessionStorage.length + localStorage.length"));

        await SignInAsync(user.Token!);
        await Expect(Heading("Jobs")).ToBeVisibleAsync();
        await pool.Admin.DoAsync("groups", "remove", (await user.GroupAsync()).Group.Name);
        await Expect(Heading("Sign in")).ToBeVisibleAsync();
    }

    [Fact]
    public async Task A_researcher_follows_a_job_and_cancels_and_deletes_it()
    {
        var user = await pool.AddGroupAsync("--name", Markup);
        var other = await pool.AddGroupAsync();
        var hidden = await other.DoAsync(pool.Fit("hidden", "--classes 1 --knots 1 --shapes none --detach"));

        // Hours of work, so that it is still running whenever the page looks.
        var job = await user.DoAsync(pool.Fit("<b>bold", "--classes 1-6 --knots 1,2,8 --restarts 1000 --detach"));
        await SignInAsync(user.Token!);
        await Expect(page.GetByRole(AriaRole.Progressbar)).ToBeVisibleAsync();
        Assert.Contains(Markup, await page.GetByRole(AriaRole.Table).InnerTextAsync());
        Assert.DoesNotContain(hidden, await page.ContentAsync());
        await Browser.InspectAsync(page, "jobs");
        await page.GetByLabel("Find a job").FillAsync("no such job");
        Assert.True(await page.GetByText("Showing 0 of 1 jobs.").IsVisibleAsync());
        await page.GetByLabel("Find a job").FillAsync("BOLD");

        await Link("fit <b>bold").FocusAsync();
        await RefreshAsync("jobs");
        Assert.Equal("fit <b>bold", await page.EvaluateAsync<string>("document.activeElement.textContent"));
        await page.Keyboard.PressAsync("Enter");
        await Expect(Heading("fit <b>bold")).ToBeFocusedAsync();
        await Expect(page.Locator(".provisional .psi").First).ToBeVisibleAsync();
        await Expect(page.GetByText(TimeLeft())).ToBeVisibleAsync();
        Assert.True(await page.GetByText("not yet").First.IsVisibleAsync());
        Assert.False(await Link("Read the report").IsVisibleAsync());
        Assert.Equal(0, await page.Locator("img, b").CountAsync());
        await Browser.InspectAsync(page, "running", auditsPhoneToo: true);

        await Button("Cancel the job").ClickAsync();
        await Expect(page.GetByRole(AriaRole.Status)).ToContainTextAsync("is cancelled");
        await Button("Delete the job").ClickAsync();
        await Expect(Button("Keep it")).ToBeFocusedAsync();
        await Browser.InspectAsync(page, "confirm");
        await page.Keyboard.PressAsync("Enter");
        await RefreshAsync($"jobs/{job}");
        Assert.Equal(JobState.Cancelled, (await user.JobAsync(job)).State);

        await Button("Delete the job").ClickAsync();
        await Button("Delete it").ClickAsync();
        await Expect(page.GetByRole(AriaRole.Status)).ToContainTextAsync("is deleted");
        Assert.Empty(await user.JobsAsync());

        await page.GotoAsync($"{pool.Admin.Server}/#/jobs/{hidden}");
        await Expect(page.GetByRole(AriaRole.Alert)).ToContainTextAsync("has no job");
    }

    [Fact]
    public async Task A_finished_fit_gives_its_files_and_a_report_that_cannot_reach_the_token()
    {
        var user = await pool.AddGroupAsync("--name", "stroke registry");
        var job = await user.DoAsync(pool.Fit("finished", Small));
        await page.GotoAsync($"{pool.Admin.Server}/#/jobs/{job}");
        await SignInAsync(user.Token!);
        await Expect(page.Locator(".chosen")).ToBeVisibleAsync();
        Assert.Equal(4, await page.Locator(".psi").CountAsync());
        Assert.False(await page.GetByText("provisional").IsVisibleAsync());
        await Browser.InspectAsync(page, "finished", auditsPhoneToo: true);

        using var http = pool.Http(user.Token);
        var result = await File.ReadAllTextAsync(await DownloadAsync("Download result.json"));
        Assert.Equal(await http.GetStringAsync($"/api/v1/jobs/{job}/result.json"), result);
        using var zip = ZipFile.OpenRead(await DownloadAsync("Download the folder (zip)"));
        Assert.NotNull(zip.GetEntry("curves.csv"));

        await Link("Read the report").ClickAsync();
        var report = page.FrameLocator("iframe");
        await Expect(report.Locator("figure svg").First).ToBeVisibleAsync();
        Assert.Equal("980px", await report.Locator("body").EvaluateAsync<string>("e => getComputedStyle(e).maxWidth"));
        Assert.Equal("null", await report.Locator("body").EvaluateAsync<string>("() => origin"));
        await Browser.InspectAsync(page, "report");

        // The report straight from the API, as when a proxy adds the token, is as far from the page's storage.
        await page.SetExtraHTTPHeadersAsync([new("Authorization", $"Bearer {user.Token}")]);
        await page.GotoAsync($"{pool.Admin.Server}/api/v1/jobs/{job}/report.html");
        Assert.Equal("980px", await page.EvaluateAsync<string>("getComputedStyle(document.body).maxWidth"));
        var denial = await Assert.ThrowsAsync<PlaywrightException>(() => page.EvaluateAsync("sessionStorage.length"));
        Assert.Contains("SecurityError", denial.Message);
    }

    [Fact]
    public async Task The_admin_manages_a_group_and_sees_the_members_and_the_usage()
    {
        await SignInAsync(pool.Admin.Token!);
        await Link("Groups").ClickAsync();
        await page.GetByLabel("Group (a–z").FillAsync("by-page");
        await page.GetByLabel("Name of its first token").FillAsync("R & D");
        await Button("Add the group").ClickAsync();
        var first = pool.Admin with { Token = await TakeNewTokenAsync() };
        await Expect(Link("by-page")).ToBeVisibleAsync();
        await Browser.InspectAsync(page, "groups");

        // What is typed outlasts a refresh, and so does the focus. The other fields follow a change made elsewhere.
        await Link("by-page").ClickAsync();
        await Expect(page.GetByLabel("Weight")).ToHaveValueAsync("1");
        await page.GetByLabel("Weight").FillAsync("2.5");
        await pool.Admin.DoAsync("groups", "set", "by-page", "--max-jobs", "7");
        await Expect(page.GetByLabel("Unfinished jobs")).ToHaveValueAsync("7");
        await page.Keyboard.PressAsync("Enter");
        await Expect(page.GetByRole(AriaRole.Status)).ToContainTextAsync("saved");
        Assert.Equal(new Seed.Storage.Group("by-page", Weight: 2.5, MaxJobs: 7), (await first.GroupAsync()).Group);

        await page.GetByLabel("Name of the new token").FillAsync(Markup);
        await Button("Make a token").ClickAsync();
        var second = pool.Admin with { Token = await TakeNewTokenAsync() };
        await Expect(page.GetByRole(AriaRole.Table)).ToContainTextAsync(Markup);
        await Browser.InspectAsync(page, "group");
        await Button("Revoke R & D").ClickAsync();
        await Button("Revoke it").ClickAsync();
        await Expect(page.GetByRole(AriaRole.Status)).ToContainTextAsync("is revoked");
        await first.AssertRefusedAsync("revoked", "jobs", "list");
        Assert.Empty(await second.JobsAsync());

        await Button("Remove the group").ClickAsync();
        await Button("Remove it").ClickAsync();
        await Expect(page.GetByRole(AriaRole.Status)).ToContainTextAsync("is removed");
        await second.AssertRefusedAsync("revoked", "jobs", "list");

        using (var database = PoolDatabase.At(pool.Scratch["pool.db"]))
            await new UsageStore(database).RecordAsync("earlier", [new Usage("by-page", "2020-03", 9000, 1234)]);
        await Link("Usage").ClickAsync();
        await Expect(Row("by-page").GetByRole(AriaRole.Cell)).ToHaveTextAsync(["2020-03", "by-page", "2.5 h", "1,234"]);
        await Browser.InspectAsync(page, "usage");

        await Link("Members").ClickAsync();
        await Expect(Row(pool.Nodes[0].Address)).ToContainTextAsync(" of 1");
    }

    [Fact]
    public async Task A_members_trouble_is_shown_and_the_page_outlasts_an_outage()
    {
        MemberView[] members = [new("n:1", "node", "up", IsReachable: false, false, "m", 8, 3, 0, Note: Markup)];
        var answer = JsonSerializer.Serialize(members, ApiJson.Options);
        await page.RouteAsync("**/api/v1/cluster", route => route.AbortAsync());
        await SignInAsync(pool.Admin.Token!);
        await Link("Members").ClickAsync();
        await Expect(page.GetByRole(AriaRole.Alert)).ToContainTextAsync("does not answer");

        await page.RouteAsync("**/api/v1/cluster", route => route.FulfillAsync(new() { Body = answer }));
        await Expect(Row("n:1").GetByRole(AriaRole.Cell))
            .ToHaveTextAsync(["n:1", "node", "unreachable", "m", "3 of 8", "0", Markup]);
        await Expect(page.Locator("#trouble")).ToBeEmptyAsync();
        await Browser.InspectAsync(page, "members");
    }

    [Fact]
    public async Task The_time_left_follows_the_pace_and_is_estimated_afresh_after_a_failover()
    {
        var said = await page.EvaluateAsync<string[]>(
            """
            async () => {
              const { describeTimeLeft } = await import("./progress.js");
              const at = (seconds, cost_computed, cost_left) =>
                describeTimeLeft({ id: "a", state: "running", progress: { cost_computed, cost_left } }, seconds);
              return [at(0, 500, 130), at(10, 510, 120), at(20, 0, 120), at(30, 20, 100)];
            }
            """
        );
        const string Unknown = "estimating the time left";
        Assert.Equal([Unknown, "about 2 min left", Unknown, "about 50 s left"], said);
    }

    [GeneratedRegex(@"about [\d.,]+ (s|min|h) left")]
    private static partial Regex TimeLeft();

    private ILocator Named(AriaRole role, string name) => page.GetByRole(role, new() { Name = name, Exact = true });

    private ILocator Button(string name) => Named(AriaRole.Button, name);

    private ILocator Link(string name) => Named(AriaRole.Link, name);

    private ILocator Heading(string name) => Named(AriaRole.Heading, name);

    private ILocator Row(string text) => page.GetByRole(AriaRole.Row).Filter(new() { HasText = text });

    private async Task SignInAsync(string token)
    {
        await page.GetByLabel("Token").FillAsync(token);
        await Button("Sign in").ClickAsync();
    }

    /// <summary>Waits until the page has drawn an answer of a route, which it has once it asks again.</summary>
    private async Task RefreshAsync(string route)
    {
        await page.WaitForRequestAsync($"**/api/v1/{route}");
        await page.WaitForRequestAsync($"**/api/v1/{route}");
    }

    private async Task<string> DownloadAsync(string button)
    {
        var download = await page.RunAndWaitForDownloadAsync(() => Button(button).ClickAsync());
        return (await download.PathAsync())!;
    }

    private async Task<string> TakeNewTokenAsync()
    {
        var token = await Named(AriaRole.Textbox, "New token").InputValueAsync();
        await Button("Done").ClickAsync();
        await Expect(page.Locator("dialog")).ToHaveCountAsync(0);
        return token;
    }
}
