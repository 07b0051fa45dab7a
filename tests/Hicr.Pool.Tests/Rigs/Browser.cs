using System.Collections.Concurrent;
using Deque.AxeCore.Commons;
using Deque.AxeCore.Playwright;
using Microsoft.Playwright;

namespace Hicr.Pool.Tests.Rigs;

/// <summary>One Chromium for a class of tests. The first test to need it starts it.</summary>
public sealed class Browser : IAsyncDisposable
{
    private const int DesktopWidth = 1280;
    private const int PhoneWidth = 375;
    private const int Height = 800;

    private static readonly float Patience = (float)Tools.Patience.TotalMilliseconds;
    private static readonly string[] OfflineFlags =
    [
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
        "--disable-quic",
        "--no-first-run",
    ];

    private readonly ConcurrentQueue<string> faults = [];
    private IPlaywright? playwright;
    private IBrowser? chromium;

    /// <summary>Opens the pool's page in a window that shares nothing with the others.</summary>
    internal async Task<IPage> OpenAsync(string server)
    {
        chromium ??= await LaunchAsync();
        var window = await chromium.NewContextAsync(new() { IgnoreHTTPSErrors = true });
        window.SetDefaultTimeout(Patience);
        Assertions.SetDefaultExpectTimeout(Patience);

        var page = await window.NewPageAsync();
        page.PageError += (_, error) => faults.Enqueue(error);
        page.Console += (_, message) =>
        {
            if (message.Text.Contains("Content Security Policy", StringComparison.Ordinal))
                faults.Enqueue(message.Text);
        };
        await page.GotoAsync(server);
        return page;
    }

    /// <summary>Closes every window, and fails if a script has thrown or the page has broken its own policy.</summary>
    internal async Task CloseWindowsAsync()
    {
        foreach (var window in chromium?.Contexts.ToList() ?? [])
            await window.CloseAsync();
        string[] seen = [.. faults];
        faults.Clear();
        Assert.Empty(seen);
    }

    /// <summary>
    /// Checks that a view is accessible on a desktop in the light, and fits a phone in the dark. An audit takes a
    /// second, so only some views get one there too. If there is a folder for logs, it gets a picture of each.
    /// </summary>
    internal static async Task InspectAsync(IPage page, string name, bool auditsPhoneToo = false)
    {
        await ShowAsync(page, name, ColorScheme.Light, DesktopWidth);
        await AuditAsync(page);

        await ShowAsync(page, $"{name}-phone", ColorScheme.Dark, PhoneWidth);
        Assert.InRange(await page.EvaluateAsync<int>("document.documentElement.scrollWidth"), 1, PhoneWidth);
        if (auditsPhoneToo)
            await AuditAsync(page);
        await page.SetViewportSizeAsync(DesktopWidth, Height);
    }

    public async ValueTask DisposeAsync()
    {
        if (chromium is not null)
            await chromium.DisposeAsync();
        playwright?.Dispose();
    }

    private static async Task ShowAsync(IPage page, string name, ColorScheme colours, int width)
    {
        await page.SetViewportSizeAsync(width, Height);
        await page.EmulateMediaAsync(new() { ColorScheme = colours });
        if (Environment.GetEnvironmentVariable("HICR_LOGS") is { Length: > 0 } folder)
            await page.ScreenshotAsync(new() { Path = Path.Combine(folder, $"page-{name}.png"), FullPage = true });
    }

    private static async Task AuditAsync(IPage page)
    {
        // No script runs in the report's frame, and so axe cannot either.
        var audit = await page.RunAxe(new AxeRunOptions { Iframes = false });
        var violations = audit.Violations.Select(rule => $"{rule.Help}: {rule.Nodes[0].Html}");
        Assert.True(audit.Violations.Length == 0, string.Join('\n', violations));
    }

    private async Task<IBrowser> LaunchAsync()
    {
        var program = Environment.GetEnvironmentVariable("HICR_CHROMIUM") ?? "/usr/bin/chromium";
        Assert.SkipUnless(File.Exists(program), $"There is no browser at {program}.");
        playwright = await Playwright.CreateAsync();
        return await playwright.Chromium.LaunchAsync(
            new()
            {
                ExecutablePath = program,
                Args = OfflineFlags,
                Timeout = Patience,
            }
        );
    }
}
