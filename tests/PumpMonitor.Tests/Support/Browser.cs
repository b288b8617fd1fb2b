using System.Collections.Concurrent;
using Microsoft.Playwright;

namespace PumpMonitor.Tests.Support;

/// <summary>The system's Chromium, shared by the tests of a class.</summary>
public sealed class Browser : IAsyncDisposable
{
    public const int Phone = 390, Desktop = 1366;

    private IPlaywright? playwright;
    private IBrowser? chromium;

    internal async Task<Tab> OpenAsync(Uri address, int width = Desktop, bool isDark = false)
    {
        string program = Needs.Program("chromium", "chromium");
        playwright ??= await Playwright.CreateAsync();
        chromium ??= await playwright.Chromium.LaunchAsync(
            new() { ExecutablePath = program, Args = ["--disable-gpu", "--disable-quic", "--no-proxy-server"], Timeout = Tab.Patience });
        Assertions.SetDefaultExpectTimeout(Tab.Patience);
        IPage page = await chromium.NewPageAsync(new()
        {
            ViewportSize = new() { Width = width, Height = width == Phone ? 760 : 900 },
            HasTouch = width == Phone,
            ColorScheme = isDark ? ColorScheme.Dark : ColorScheme.Light,
            TimezoneId = "UTC",
        });
        Tab tab = new(page, address);
        await page.GotoAsync(address.AbsoluteUri);
        return tab;
    }

    public async ValueTask DisposeAsync()
    {
        await (chromium?.DisposeAsync() ?? ValueTask.CompletedTask);
        playwright?.Dispose();
    }
}

/// <summary>One page. Closing it fails the test if a script failed, the security policy was broken, or anything was asked of another address.</summary>
internal sealed class Tab : IAsyncDisposable
{
    /// <summary>Milliseconds. It only ends a test that would hang.</summary>
    public const int Patience = 60_000;

    private readonly ConcurrentQueue<string> faults = [];

    public Tab(IPage page, Uri address)
    {
        Page = page;
        string own = address.AbsoluteUri;
        page.SetDefaultTimeout(Patience);
        page.PageError += (_, error) => Fault(error);
        page.Console += (_, message) =>
            Fault(message.Type == "error" && !message.Text.StartsWith("Failed to load", StringComparison.Ordinal) ? message.Text : null);
        page.Request += (_, request) => Fault(request.Url.Replace("blob:", "").StartsWith(own, StringComparison.Ordinal) ? null : request.Url);
    }

    public IPage Page { get; }

    public ILocator this[string selector] => Page.Locator(selector);

    public Task ShowsAsync(string selector, string text) => Assertions.Expect(this[selector]).ToContainTextAsync(text);

    public Task HasAsync(string selector, int count) => Assertions.Expect(this[selector]).ToHaveCountAsync(count);

    public Task PressAsync(string within, string button) => this[within].GetByRole(AriaRole.Button, new() { Name = button, Exact = true }).ClickAsync();

    public Task ChooseAsync(string label, string option) => Page.GetByLabel(label, new() { Exact = true }).SelectOptionAsync(option);

    public async Task<double> NumberAsync(string selector) => double.Parse((await this[selector].InnerTextAsync()).Replace('−', '-').Replace("\u202f", ""));

    /// <summary>Checks that the page fits its width, and saves a picture of it if SCREENSHOTS names a folder.</summary>
    public async Task LookAsync(string name)
    {
        if (Environment.GetEnvironmentVariable("SCREENSHOTS") is { Length: > 0 } folder)
        {
            await Page.ScreenshotAsync(new() { Path = Path.Combine(folder, $"{name}-{Page.ViewportSize!.Width}.png"), FullPage = true });
        }

        Assert.Equal(0, await Page.EvaluateAsync<int>("document.documentElement.scrollWidth - document.documentElement.clientWidth"));
        Assert.DoesNotMatch(@"\b(NaN|undefined|null|false|Infinity)\b|\[object|~|\.0{5}", await this["body"].InnerTextAsync());
    }

    public async ValueTask DisposeAsync()
    {
        await Page.CloseAsync();
        Assert.True(faults.IsEmpty, string.Join('\n', faults.Distinct()));
    }

    private void Fault(string? fault)
    {
        if (fault is not null)
        {
            faults.Enqueue(fault);
        }
    }
}
