using System.Text.RegularExpressions;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace LoadForecast.Browser.Tests;

[Collection("One demo at a time")]
public class ExploreTests(DemoFixture fixture)
{
    private const string Analyst = "analyst@northwind.example";
    private const string Markup = "<img src=x onerror=alert(1)>";

    // The expected figures are those of pandas and scikit-learn's DBSCAN on the same files.
    [Fact]
    public async Task An_analyst_gets_from_Londons_files_to_a_verdict_by_keyboard()
    {
        string london = Prerequisites.Shared("data/london");
        await using Visitor analyst = await Visitor.SignInAsync(await fixture.DemoAsync(), Analyst);
        (IPage page, var keys) = (analyst.Page, new KeyboardUser(analyst.Page));

        await keys.FollowAsync("New portfolio");
        await keys.TypeAsync("Name", "London");
        await keys.TypeAsync("Time zone", "Europe/London");
        await keys.PressAsync("Create portfolio");
        string[] files = ["readings.csv.gz", "weather.csv.gz", "holidays.csv", "meters.csv"];
        await UploadAsync(analyst, keys, [.. files.Select(file => Path.Combine(london, file))]);

        await keys.FollowAsync("Overview");
        await Expect(page.Locator(".stats > div")).ToContainTextAsync(["80", "549 days", "815 kWh", "82.6 kW24 Jan 2013, 18:30"]);
        await Expect(page.Locator(".working")).ToHaveCountAsync(0);
        await Expect(Figure(page, "Total load and temperature")).ToContainTextAsync("Temperature");
        await keys.FollowAsync("Stopped reporting 7");
        await Expect(analyst.Table("Meters").Locator("tbody tr:has(td)")).ToHaveCountAsync(7);
        await keys.TypeAsync("Meters to show", "All");
        await Expect(page.Locator(".paging")).ToHaveTextAsync("80 meters");
        await keys.PressAsync("kWh a day");
        await Expect(analyst.Table("Meters").Locator("tbody tr:has(td)").First)
            .ToContainTextAsync(new Regex(@"MAC000049\s*19,296\.06\s*35\.1"));
        await keys.TypeAsync("Search ids and attributes", "mac000002");
        await Expect(page.Locator(".paging")).ToHaveTextAsync("1 meter");

        await keys.FollowAsync("MAC000002");
        await Expect(page.Locator("main")).ToContainTextAsync("2 clusters of similar days and 76 outlier days");
        await Expect(page.Locator(".items")).ToContainTextAsync("51 intervals without a reading");
        await keys.PressAsync("Zoom in");
        await Expect(page).ToHaveURLAsync(new Regex("zoom=201303"));
        await page.ReloadAsync();
        await Expect(page.Locator(".zoom")).ToContainTextAsync("Mar 2013 to 5 Aug 2013");

        await keys.FollowAsync("London");
        await keys.FollowAsync("Groupings");
        await keys.ChooseAsync("An attribute");
        await keys.TypeAsync("Attribute", "tariff");
        await keys.PressAsync("Preview groups");
        await Expect(analyst.Table("Groups").Locator("tbody tr"))
            .ToContainTextAsync([new Regex(@"Std\s*64"), new Regex(@"ToU\s*16")]);
        await keys.PressAsync("Move MAC000003");
        await Expect(page.GetByLabel("New group of MAC000003")).ToBeFocusedAsync();
        await page.Keyboard.TypeAsync("ToU");
        await keys.PressAsync("Apply MAC000003");
        await Expect(analyst.Table("Groups")).ToContainTextAsync(new Regex(@"ToU\s*17"));
        await keys.TypeAsync("Name", "Tariffs");
        await keys.PressAsync("Save grouping");

        await keys.FollowAsync("New run");
        await keys.UseAsync(page.GetByRole(AriaRole.Button, new() { Name = "Quick look" }), "Enter");
        await keys.UseAsync(
            page.GetByRole(AriaRole.Group, new() { Name = "Boosted trees" })
                .GetByRole(AriaRole.Button, new() { Name = "Options" }),
            "Enter"
        );
        await keys.TypeAsync("Saved grouping", "Tariffs");
        await keys.UseAsync(page.GetByLabel("Meters to include"), "ArrowDown");
        await keys.TypeAsync("Sample size", "12");
        await keys.PressAsync("Start run");

        await Expect(page.Locator(".page-heading")).ToContainTextAsync("Finished");
        await Expect(analyst.Table("Leaderboard").Locator("tbody tr")).ToHaveCountAsync(3);
        await Expect(analyst.Table("Leaderboard")).ToContainTextAsync("Groups: Tariffs");
        await Expect(page.Locator(".verdict")).ToContainTextAsync("7-day average");
    }

    [Fact]
    public async Task Names_stay_text_on_every_page_and_in_every_tooltip()
    {
        using var files = new TempFolder();
        await using Visitor analyst = await Visitor.SignInAsync(await fixture.DemoAsync(), Analyst);
        (IPage page, var keys) = (analyst.Page, new KeyboardUser(analyst.Page));
        async Task ShowsTextAsync(ILocator place)
        {
            await Expect(place).ToContainTextAsync(Markup);
            await Expect(page.Locator("main img")).ToHaveCountAsync(0);
        }

        async Task TipShowsTextAsync(string label, string area = ".apexcharts-svg")
        {
            // ApexCharts drops a movement that comes soon after another, so the mouse keeps moving until there is a tooltip.
            ILocator tip = Figure(page, label).Locator(".chart-tip");
            for (int tries = 0; tries < 500 && await tip.CountAsync() == 0; tries++)
            {
                await Figure(page, label)
                    .Locator(area)
                    .HoverAsync(
                        new()
                        {
                            Position = new() { X = 200 + (tries % 2), Y = area == "canvas" ? 60 : 150 },
                        }
                    );
            }

            await ShowsTextAsync(tip);
        }

        await analyst.CreatePortfolioAsync($"{Markup} Ltd", "Europe/London");
        await UploadAsync(
            analyst,
            keys,
            files.Write(
                "readings.csv",
                Synthetic
                    .Hourly(480, (Markup, hour => hour == 50 ? double.NaN : hour % 24), ("../a?b#c", hour => hour % 7))
                    .ToCsv()
            ),
            files.Write("meters.csv", $"meter_id,tariff\n{Markup},{Markup}")
        );
        await analyst.OpenTabAsync("Overview");
        await Expect(page.Locator(".working")).ToHaveCountAsync(0);
        await TipShowsTextAsync("Completeness by day", "canvas");
        await analyst.OpenTabAsync("Meters");
        await ShowsTextAsync(analyst.Table("Meters"));
        await analyst.FollowAsync("../a?b#c");
        await Expect(page.Locator("h1")).ToHaveTextAsync("../a?b#c");
        await page.GoBackAsync();
        await analyst.Table("Meters").GetByRole(AriaRole.Link, new() { Name = Markup }).ClickAsync();
        await ShowsTextAsync(Figure(page, "The meter's readings").Locator(".apexcharts-legend"));
        await TipShowsTextAsync("The meter's readings");

        await analyst.FollowAsync("Ltd");
        await analyst.OpenTabAsync("Groupings");

        // A progress bar that goes away moves the form under the mouse.
        await analyst.SeesAsync("New grouping");
        await Expect(page.Locator(".working")).ToHaveCountAsync(0);
        await page.GetByText("An attribute").ClickAsync();
        await Expect(page.Locator("#attribute")).ToHaveValueAsync("tariff");
        await analyst.PressAsync("Preview groups");
        await TipShowsTextAsync("mean on working days");
        await page.GetByLabel("Name", new() { Exact = true }).FillAsync(Markup);
        await analyst.PressAsync("Save grouping");
        await analyst.PressAsync("Delete grouping");
        await ShowsTextAsync(page.GetByRole(AriaRole.Dialog));
        string grouping = page.Url;
        await page.GotoAsync("/");
        await ShowsTextAsync(page.GetByRole(AriaRole.List, new() { Name = "Needs attention" }));

        await using Visitor rival = await Visitor.SignInAsync(await fixture.DemoAsync(), "admin@southerncross.example");
        await rival.OpenMissingAsync(grouping);
        await Expect(rival.Page.Locator("main")).ToContainTextAsync("This portfolio does not exist.");
    }

    [Fact]
    public async Task A_tenant_without_data_loads_the_sample_and_every_page_passes_axe()
    {
        Prerequisites.Chromium();
        using TempFolder home = new();
        await using RunningServer server = await RunningServer.StartAsync(home);
        Client api = await Client.OfNewTenantAsync(server.Url, home.Root);
        string portfolio = await api.NewPortfolioAsync();
        await api.UploadAsync(portfolio, Synthetic.Homes(count: 2, days: 21).ToCsv());
        await api.DoAsync($"POST /portfolios/{portfolio}/runs", "{'entries': [{'model': 'last-week'}]}");
        await api.NewUserAsync("analyst", Analyst);
        await WebUser.JoinAsync(server.Url, server.SetUpLink!, "root@platform.example");
        await using Visitor analyst = await Visitor.SignInAsync(server.Url, Analyst, WebUser.Password);
        (IPage page, var keys) = (analyst.Page, new KeyboardUser(analyst.Page));
        async Task CheckAsync(string shown)
        {
            await Expect(page.Locator("main")).ToContainTextAsync(shown);
            await analyst.CheckAccessibilityAsync();
        }

        await CheckAsync("Recent results");
        await page.Locator(".tile").ClickAsync();
        await analyst.OpenTabAsync("Runs");
        await CheckAsync("Best model");
        await analyst.OpenTabAsync("Overview");
        await keys.PressAsync("Delete portfolio");
        await Expect(page.GetByRole(AriaRole.Button, new() { Name = "Keep it" })).ToBeFocusedAsync();
        await CheckAsync("This cannot be undone");
        await page.Keyboard.PressAsync("Escape");
        await keys.PressAsync("Delete portfolio");
        await keys.PressAsync("Delete for good");
        await CheckAsync("Load sample data");

        await analyst.PressAsync("Load sample data");
        await Expect(page.Locator(".stats")).ToContainTextAsync("140 days");
        await Expect(page.Locator(".working")).ToHaveCountAsync(0);
        await keys.PressAsync("Peak");
        await Expect(page.GetByRole(AriaRole.Note)).ToContainTextAsync("highest mean power");
        await CheckAsync("Energy against temperature");
        await analyst.OpenTabAsync("Data");
        await CheckAsync("synthetic-meters.csv");
        await analyst.OpenTabAsync("Meters");
        await CheckAsync("of 56 meters");
        await analyst.FollowAsync("synthetic-home-001");
        await CheckAsync("Kinds of day");
        await analyst.FollowAsync("Sample homes");
        await analyst.OpenTabAsync("Groupings");
        await CheckAsync("New grouping");
        await analyst.PressAsync("Preview groups");
        await CheckAsync("Silhouette by K");
        await page.GotoAsync("/portfolios/new");
        await analyst.PressAsync("Create portfolio");
        await CheckAsync("Give the portfolio a name");
        await analyst.OpenMissingAsync("/nowhere");
        await CheckAsync("This page does not exist, or is not for your role.");

        await keys.PressAsync("Use the dark theme");
        await analyst.PressAsync("Sign out");
        await Expect(page.GetByLabel("Password")).ToBeVisibleAsync();
        await Expect(page.Locator("html")).ToHaveAttributeAsync("data-theme", "dark");
        await CheckAsync("Sign in");
        await using Visitor admin = await Visitor.SignInAsync(server.Url, "root@platform.example", WebUser.Password);
        await Expect(admin.Table("Tenants")).ToBeVisibleAsync();

        // Their home page redirects here, which must not lose the theme.
        await Expect(admin.Page.Locator("html")).ToHaveAttributeAsync("data-theme", "light");
        await admin.CheckAccessibilityAsync();
    }

    private static ILocator Figure(IPage page, string label) => page.GetByRole(AriaRole.Figure, new() { Name = label });

    /// <summary>Sends files at once, confirms their previews, and waits until they are imported.</summary>
    private static async Task UploadAsync(Visitor analyst, KeyboardUser keys, params string[] paths)
    {
        IFileChooser chooser = await analyst.Page.RunAndWaitForFileChooserAsync(() =>
            keys.UseAsync(analyst.Page.GetByLabel("Files to upload"), "Space")
        );
        await chooser.SetFilesAsync(paths);
        await keys.PressAsync($"Import {paths.Length} files");
        await Expect(analyst.Table("Uploads").Locator(".badge.succeeded")).ToHaveCountAsync(paths.Length);
    }
}
