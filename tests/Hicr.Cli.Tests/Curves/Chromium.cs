using Microsoft.Playwright;

namespace Hicr.Cli.Tests.Curves;

/// <summary>One browser for the tests of a class. A test that asks for a page is skipped if there is none.</summary>
public sealed class Chromium : IAsyncDisposable
{
    public const int PhoneWidth = 360;

    private static readonly string Executable = Environment.GetEnvironmentVariable("HICR_CHROMIUM")
        ?? "/usr/bin/chromium";

    private static readonly string[] NoBackgroundTraffic =
    [
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
        "--disable-quic",
        "--no-first-run",
    ];

    private IPlaywright? playwright;
    private IBrowser? browser;

    public static string Address(string path) => new Uri(path).AbsoluteUri;

    /// <summary>An empty page on a phone's screen, with no network.</summary>
    public async Task<IPage> NewPageAsync()
    {
        Assert.SkipUnless(
            File.Exists(Executable),
            $"There is no browser at {Executable}. HICR_CHROMIUM names another."
        );
        playwright ??= await Playwright.CreateAsync();
        browser ??= await playwright.Chromium.LaunchAsync(
            new() { ExecutablePath = Executable, Args = NoBackgroundTraffic }
        );
        var screen = new ViewportSize { Width = PhoneWidth, Height = 700 };
        return await browser.NewPageAsync(new() { ViewportSize = screen, Offline = true });
    }

    public async ValueTask DisposeAsync()
    {
        if (browser is not null)
            await browser.DisposeAsync();
        playwright?.Dispose();
    }
}
