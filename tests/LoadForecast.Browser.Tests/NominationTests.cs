using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace LoadForecast.Browser.Tests;

[Collection("One demo at a time")]
public class NominationTests(DemoFixture fixture)
{
    private const string Reason = "<b>A street fair</b>";

    [Fact]
    public async Task An_analyst_reads_why_it_changed_overrides_approves_and_finds_the_locked_file()
    {
        Prerequisites.Chromium();
        using var home = new TempFolder();
        await using RunningServer server = await RunningServer.StartAsync(home);
        Client admin = await Client.OfNewTenantAsync(server.Url, home.Root);
        OpenDesk desk = await OpenDesk.OfAsync(admin);
        await using Visitor analyst = await JoinAsync(server, admin, "analyst"),
            viewer = await JoinAsync(server, admin, "viewer");
        double kwh = (double)(await admin.DoAsync($"GET {desk.Nomination}")).Json["kwh"]!;
        ILocator Cause(string name) => analyst.Table("Why it changed").Locator("tr", new() { HasText = name });

        await Expect(analyst.Page.GetByLabel("The nomination of Desk in brief")).ToContainTextAsync($"{kwh:N1} kWh");
        await analyst.FollowAsync("Open the nomination");
        await viewer.FollowAsync("Open the nomination");
        await desk.ReviseAsync();
        await Expect(Cause("new or revised readings")).ToContainTextAsync($"+{0.05 * kwh:N1} kWh");

        await analyst.Page.GetByText("Enter an override").ClickAsync();
        await analyst.FillAsync("From", "17:00");
        await analyst.FillAsync("Until", "19:00");
        await analyst.Page.GetByLabel("Kind", new() { Exact = true }).SelectOptionAsync("amount");
        await analyst.FillAsync("kWh to add", "30");
        await analyst.PressAsync("Override");
        await analyst.SeesAsync("Give a reason");
        await analyst.FillAsync("Reason", Reason);
        await analyst.PressAsync("Override");
        await Expect(Cause("Overrides")).ToContainTextAsync("+30.0 kWh");
        await analyst.CheckAccessibilityAsync();
        await analyst.PressAsync("Approve");

        await viewer.SeesAsync("Approved by analyst@desk.example");
        await viewer.SeesAsync(Reason);
        await Expect(viewer.Page.GetByRole(AriaRole.Button, new() { NameRegex = new("^(Approve|Take|Withdraw|Save|Forecast)") }))
            .ToHaveCountAsync(0);

        await desk.CloseAsync();
        IDownload file = await analyst.Page.RunAndWaitForDownloadAsync(() => analyst.FollowAsync("Locked nomination as CSV"));
        string[][] rows =
        [
            .. (await File.ReadAllLinesAsync(await file.PathAsync(), TestContext.Current.CancellationToken))
                .Skip(1)
                .Select(line => line.Split(',')),
        ];
        Assert.Equal(($"desk-{desk.Tomorrow:R}-locked-nomination.csv", 24), (file.SuggestedFilename, rows.Length));
        Assert.Equal(
            (1.05 * kwh) + 30,
            rows.Sum(row => double.Parse(row[4], System.Globalization.CultureInfo.InvariantCulture)),
            0.05
        );
        await Expect(analyst.Page.GetByText("Enter an override")).ToHaveCountAsync(0);
    }

    [Fact]
    public async Task The_demo_has_a_month_of_nominations_with_a_rival_and_prices()
    {
        await using Visitor analyst = await Visitor.SignInAsync(await fixture.DemoAsync(), "analyst@northwind.example");
        ILocator homes = analyst.Page.GetByRole(AriaRole.Region, new() { Name = "Nomination of Homes" });
        await Expect(homes).ToContainTextAsync("Its cost");
        await analyst.CheckAccessibilityAsync();

        await homes.GetByRole(AriaRole.Link, new() { Name = "Open the nomination" }).ClickAsync();
        await Expect(analyst.Page.Locator(".paging"))
            .ToContainTextAsync(new System.Text.RegularExpressions.Regex(@"of 3\d days"));
        await analyst.CheckAccessibilityAsync();
        await analyst.OpenTabAsync("Monitoring");
        await Expect(analyst.Table("What the forecasts were worth")).ToContainTextAsync("Saved against Synthetic spreadsheet");

        await analyst.Page.GotoAsync("/nominations");
        await Expect(analyst.Table("Portfolios")).ToContainTextAsync("Homes");
        await analyst.CheckAccessibilityAsync();
    }

    private static async Task<Visitor> JoinAsync(RunningServer server, Client admin, string role)
    {
        Visitor visitor = await Visitor.OpenAsync(server.Url);
        await visitor.Page.GotoAsync((await admin.InviteAsync($"{role}@desk.example", role))["link"]);
        await Installation.ChoosePasswordAsync(visitor, "Create account");
        return visitor;
    }
}
