using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace LoadForecast.Browser.Tests;

public sealed class FormTests : IAsyncDisposable
{
    private readonly TempFolder _home = new();
    private RunningServer? _server;

    [Fact]
    public async Task A_double_press_acts_once_whether_the_first_is_answered_before_or_after_the_second()
    {
        await using Visitor manager = await OpenPortfolioAsync("account-manager");
        IPage page = manager.Page;
        await manager.OpenTabAsync("Programmes");
        await page.GetByLabel("Name").WaitForAsync();
        string programmes = page.Url;
        await manager.SlowDownAsync(TimeSpan.FromMilliseconds(400));
        await page.GetByLabel("Name").FillAsync("Pressed twice");

        // The second press comes before the browser has heard of the first, however quickly the server has done it.
        await page.GetByRole(AriaRole.Button, new() { Name = "Create and rank" })
            .EvaluateAsync("button => { button.click(); setTimeout(() => button.click(), 300); }");
        ILocator ticks = manager.Table("Candidates").Locator("tbody").GetByRole(AriaRole.Checkbox);
        await ticks.First.CheckAsync();
        await page.GetByLabel("Action").SelectOptionAsync("Enrol");
        await manager.PressAsync("Apply");
        await manager.SeesAsync("Done for 1 customer.");

        // Here the second half of a double click comes after the outcome, and lands on another button.
        await page.GetByRole(AriaRole.Button, new() { Name = "Tick all" }).ClickAsync();
        await manager.SeesAsync("4 ticked");
        await MouseAsync(page, "Undo for 1 customer", clicks: 2);
        await page.GetByLabel("Action").SelectOptionAsync("Shortlist");
        await manager.PressAsync("Apply");
        await manager.SeesAsync("replace the decision on 1 enrolled customer");
        await manager.CheckAccessibilityAsync();

        await page.GotoAsync(programmes);
        await Expect(page.GetByRole(AriaRole.Link, new() { Name = "Pressed twice" })).ToHaveCountAsync(1);
    }

    [Fact]
    public async Task The_run_form_outlives_a_reload_until_it_is_left_and_a_run_can_be_renamed()
    {
        await using Visitor analyst = await OpenPortfolioAsync("analyst");
        IPage page = analyst.Page;
        ILocator name = page.GetByLabel("Run name");
        await analyst.FollowAsync("New run");
        await analyst.ChooseAsync("knn", chosen: true, "neighbours=5");
        await page.GetByLabel("Horizon").SelectOptionAsync("days");
        await page.GetByLabel("Meters to include").SelectOptionAsync("Sample");
        await name.FillAsync("Half typed");
        await page.WaitForFunctionAsync("() => Object.values(sessionStorage).some(kept => kept.includes('Half typed'))");

        await page.ReloadAsync();
        await Expect(name).ToHaveValueAsync("Half typed");
        await Expect(page.GetByLabel("Number of days")).ToHaveValueAsync("2");
        await Expect(page.GetByLabel("Sample size")).ToBeVisibleAsync();
        await analyst.SeesAsync("Similar periods: 5");
        await analyst.CheckAccessibilityAsync();

        await analyst.PressAsync("Start afresh");
        await Expect(name).ToHaveValueAsync("");
        await analyst.ChooseAsync("auto", chosen: false);
        await name.FillAsync("Started");
        await analyst.PressAsync("Start run");
        await analyst.PressAsync("Rename");
        await Expect(page.GetByLabel("New name")).ToBeFocusedAsync();
        await analyst.FillAsync("New name", "Renamed");
        await analyst.CheckAccessibilityAsync();

        // The key is held, and repeats when the focus is back on the button that opens the dialog.
        await page.Keyboard.DownAsync("Enter");
        await Expect(page.Locator("h1")).ToHaveTextAsync("Renamed");
        await page.Keyboard.PressAsync("Enter");
        await Expect(page.Locator("dialog[open]")).ToHaveCountAsync(0);

        await page.GoBackAsync();
        await Expect(name).ToHaveValueAsync("");
    }

    public async ValueTask DisposeAsync()
    {
        await (_server?.DisposeAsync() ?? default);
        _home.Dispose();
    }

    // One click, which the browser counts as the last of so many in a row.
    private static async Task MouseAsync(IPage page, string button, int clicks)
    {
        await page.GetByRole(AriaRole.Button, new() { Name = button }).HoverAsync();
        await page.Mouse.DownAsync(new() { ClickCount = clicks });
        await page.Mouse.UpAsync(new() { ClickCount = clicks });
    }

    private async Task<Visitor> OpenPortfolioAsync(string role)
    {
        Prerequisites.Chromium();
        _server = await RunningServer.StartAsync(_home, "{}");
        Client admin = await Client.OfNewTenantAsync(_server.Url, _home.Root);
        await admin.UploadAsync(await admin.NewPortfolioAsync(), Synthetic.Homes(4, 35).ToCsv());
        Visitor visitor = await Visitor.OpenAsync(_server.Url);
        await visitor.Page.GotoAsync((await admin.InviteAsync("user@one.example", role))["link"]);
        await Installation.ChoosePasswordAsync(visitor, "Create account");
        await visitor.Page.Locator(".tile").ClickAsync();
        return visitor;
    }
}
