using Hicr.Pool.Tests.Rigs;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Hicr.Pool.Tests;

/// <summary>The pool's own web page, in a real browser.</summary>
[Collection(nameof(SmallPool))]
public sealed class PageTests(SmallPool pool)
{
    private static readonly string[] OfflineFlags =
    [
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
        "--disable-quic",
        "--no-first-run",
    ];

    [Fact]
    public async Task The_page_asks_for_a_token_and_then_follows_the_groups_jobs()
    {
        var chromium = Environment.GetEnvironmentVariable("HICR_CHROMIUM") ?? "/usr/bin/chromium";
        Assert.SkipUnless(File.Exists(chromium), $"There is no browser at {chromium}.");
        await pool.ReadyAsync();
        var user = await pool.AddGroupAsync("--weight", "2.5");
        var other = await pool.AddGroupAsync();
        var hidden = await other.DoAsync(pool.Fit("hidden", "--classes 1 --knots 1 --detach"));

        using var playwright = await Playwright.CreateAsync();
        var patience = (float)Tools.Patience.TotalMilliseconds;
        await using var browser = await playwright.Chromium.LaunchAsync(
            new()
            {
                ExecutablePath = chromium,
                Args = OfflineFlags,
                Timeout = patience,
            }
        );
        var page = await browser.NewPageAsync(new() { IgnoreHTTPSErrors = true });
        page.SetDefaultTimeout(patience);
        SetDefaultExpectTimeout(patience);

        await page.GotoAsync(pool.Admin.Server!);
        await SignInAsync("mistyped");
        await Expect(page.GetByRole(AriaRole.Status)).ToContainTextAsync("does not know that token");
        await SignInAsync(user.Token!);
        await Expect(page.Locator("#cluster")).ToContainTextAsync(pool.Nodes[0].Address);
        await Expect(page.Locator("#groups")).ToContainTextAsync("2.5");

        // Hours of work, so that it is still running when the page shows it.
        var job = await user.DoAsync(pool.Fit("<b>bold", "--classes 4-6 --restarts 1000 --detach"));
        await Expect(page.Locator("#jobs progress")).ToBeVisibleAsync();
        await Expect(page.Locator("#jobs")).ToContainTextAsync($"{job}fit <b>bold");
        if (Environment.GetEnvironmentVariable("HICR_LOGS") is { Length: > 0 } folder)
            await page.ScreenshotAsync(new() { Path = Path.Combine(folder, "pool.png") });
        await user.DoAsync("jobs", "cancel", job);
        await Expect(page.Locator("#jobs")).ToContainTextAsync("cancelled");
        Assert.DoesNotContain(hidden, await page.ContentAsync());

        async Task SignInAsync(string token)
        {
            await page.GetByLabel("Token").FillAsync(token);
            await page.GetByRole(AriaRole.Button).ClickAsync();
        }
    }
}
