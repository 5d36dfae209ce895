using System.Collections.Concurrent;
using LoadForecast.Forecasting.Contract;
using Microsoft.Playwright;

namespace LoadForecast.Browser.Tests;

/// <summary>Someone at a real Chromium. The visit fails if a page logs an error or reaches for another host.</summary>
public sealed class Visitor(IPage page, string[] sites) : IAsyncDisposable
{
    private static readonly float PatienceMs = (float)Processes.Patience.TotalMilliseconds;

    private readonly ConcurrentQueue<string> _faults = [];
    private string? _missing;

    public IPage Page => page;

    /// <param name="sites">The portal's address, then any other that its pages may lead to.</param>
    public static async Task<Visitor> OpenAsync(params string[] sites)
    {
        var visitor = new Visitor(await SharedChromium.NewPageAsync(sites[0]), sites);
        visitor.Watch();
        return visitor;
    }

    public static Task<Visitor> SignInAsync(RunningDemo demo, string email, string? password = null) =>
        SignInAsync(demo.Url, email, password ?? demo.Passwords[email]);

    public static async Task<Visitor> SignInAsync(string site, string email, string password)
    {
        Visitor visitor = await OpenAsync(site);
        await visitor.Page.GotoAsync("/");
        await visitor.SignInAsync(email, password);
        return visitor;
    }

    public async Task SignInAsync(string email, string password)
    {
        await Assertions.Expect(page.GetByRole(AriaRole.Heading, new() { Name = "Sign in", Exact = true })).ToBeVisibleAsync();
        await FillAsync("Email", email);
        await FillAsync("Password", password);
        await PressAsync("Sign in");
    }

    public Task FillAsync(string label, string text) => page.GetByLabel(label, new() { Exact = true }).FillAsync(text);

    public Task SeesAsync(string text) =>
        Assertions.Expect(page.Locator("body")).ToContainTextAsync(text, new() { UseInnerText = true });

    /// <summary>Loads the page again over a link that delivers each of the server's messages late, and in order.</summary>
    public async Task SlowDownAsync(TimeSpan latency)
    {
        await page.RouteWebSocketAsync("**/_blazor*", socket =>
        {
            Task delivered = Task.CompletedTask;
            async Task DeliverAsync(Task earlier, byte[] message)
            {
                await Task.WhenAll(earlier, Task.Delay(latency));
                socket.Send(message);
            }

            socket.ConnectToServer().OnMessage(frame => delivered = DeliverAsync(delivered, frame.Binary!));
        });
        await page.GetByRole(AriaRole.Button, new() { Name = "Sign out" }).WaitForAsync();
        await page.ReloadAsync();
    }

    /// <summary>Opens a page that must answer 404. The browser logs that as an error, and here it is none.</summary>
    public async Task OpenMissingAsync(string url)
    {
        await page.GetByRole(AriaRole.Button, new() { Name = "Sign out" }).WaitForAsync();
        _missing = url;
        Assert.Equal(404, (await page.GotoAsync(url))!.Status);
    }

    public Task PressAsync(string name) => page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true }).ClickAsync();

    public Task FollowAsync(string name) => page.GetByRole(AriaRole.Link, new() { Name = name }).First.ClickAsync();

    public Task OpenTabAsync(string name) => page.Locator(".tabs").GetByRole(AriaRole.Link, new() { Name = name }).ClickAsync();

    public ILocator Table(string name) => page.GetByRole(AriaRole.Table, new() { Name = name });

    /// <summary>Fails if axe finds anything serious or critical on the page as it stands, in either theme.</summary>
    public async Task CheckAccessibilityAsync()
    {
        await Assertions.Expect(page.Locator(".chart:empty")).ToHaveCountAsync(0);
        string[] findings = await Axe.FindingsAsync(page);
        Assert.True(findings.Length == 0, $"{page.Url}\n{string.Join('\n', findings)}");
    }

    public async Task CreatePortfolioAsync(string name, string timeZone, string holidayRegion = "")
    {
        await FollowAsync("New portfolio");
        await page.GetByLabel("Name").FillAsync(name);
        await page.GetByLabel("Time zone").FillAsync(timeZone);
        await page.GetByLabel("Holiday region").FillAsync(holidayRegion);
        await PressAsync("Create portfolio");
    }

    /// <summary>Adds a model to the run form with any advanced options, or removes it.</summary>
    public async Task ChooseAsync(string model, bool chosen, string settings = "")
    {
        if (!chosen)
        {
            await PressAsync($"Remove {ModelWords.Model(model)}");
            await Assertions.Expect(page.GetByRole(AriaRole.Button, new() { Name = "Add model" })).ToBeFocusedAsync();
            return;
        }

        await page.GetByLabel("Model to add").SelectOptionAsync(model);
        await PressAsync("Add model");
        ILocator entry = page.GetByRole(AriaRole.Group, new() { Name = ModelWords.Model(model), Exact = true });
        await entry.GetByRole(AriaRole.Button, new() { Name = "Options" }).ClickAsync();
        await entry.GetByText("Advanced options").ClickAsync();
        foreach ((string option, string value) in Synthetic.Settings(settings))
        {
            await entry.GetByLabel(ModelWords.Option(option), new() { Exact = true }).FillAsync(value);
        }
    }

    public async ValueTask DisposeAsync()
    {
        string[] faults = [.. _faults];

        // A test's output is shown only if it fails. A timeout says what it waited for, and this says what was there instead.
        TestContext.Current.TestOutputHelper?.WriteLine($"{page.Url} last showed:\n{await VisibleTextAsync()}");
        await page.Context.DisposeAsync();
        Assert.True(faults.Length == 0, string.Join('\n', faults));
    }

    private async Task<string> VisibleTextAsync()
    {
        try
        {
            return await page.Locator("body").InnerTextAsync(new() { Timeout = 10_000 });
        }
        catch (Exception fault) when (fault is PlaywrightException or TimeoutException)
        {
            return $"Nothing that could be read: {fault.Message}";
        }
    }

    private void Watch()
    {
        page.SetDefaultTimeout(PatienceMs);
        Assertions.SetDefaultExpectTimeout(PatienceMs);
        page.PageError += (_, error) => _faults.Enqueue(error);
        page.Console += (_, message) =>
            Note(message.Type == "error" && (_missing is null || !message.Text.Contains("status of 404")), message.Text);
        page.Request += (_, request) =>
            Note(!sites.Any(site => request.Url.StartsWith(site, StringComparison.Ordinal)), request.Url);
    }

    private void Note(bool isFault, string what)
    {
        if (isFault)
        {
            _faults.Enqueue(what);
        }
    }
}
