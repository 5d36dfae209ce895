using System.Text;
using System.Text.RegularExpressions;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace LoadForecast.Browser.Tests;

[Collection("One demo at a time")]
public class JourneyTests(DemoFixture fixture)
{
    private const string Analyst = "analyst@northwind.example";

    [Fact]
    public async Task An_analyst_gets_from_real_meter_data_to_a_report()
    {
        string readings = Prerequisites.Shared("data/sgsc/readings.csv.gz");
        await using Visitor analyst = await SignInAsync(Analyst);
        IPage page = analyst.Page;

        await analyst.CreatePortfolioAsync("Sydney trial", "Australia/Sydney");
        await analyst.ImportAsync(readings);
        await Expect(analyst.Table("Uploads")).ToContainTextAsync("Added 331,200 readings of 75 meters.");
        await analyst.FollowAsync("New run");
        await page.GetByLabel("Horizon").SelectOptionAsync("Next interval");
        await page.GetByLabel("Conditions").SelectOptionAsync("The papers' conditions");
        await page.GetByLabel("Rank on").SelectOptionAsync("Single meters");
        await page.GetByLabel("Test from").FillAsync("2013-08-23");
        await analyst.ChooseAsync("auto", false);
        await analyst.ChooseAsync("lstm", true, "epochs=5");
        await analyst.PressAsync("Start run");

        await Expect(page.Locator(".page-heading")).ToContainTextAsync("Finished");

        // 0.3225 is the RMSE that an independent implementation of week-mean gets on these days.
        await Expect(analyst.Table("Leaderboard").Locator("tbody tr"))
            .ToContainTextAsync([new Regex(@"LSTM for each meter \(Epochs: 5\)"), new Regex(@"7-day average\s*0\.3225")]);
        await Expect(page.Locator(".apexcharts-legend-text"))
            .ToHaveTextAsync([
                "Actual",
                "LSTM for each meter",
                "7-day average",
                "90% band of LSTM for each meter",
                "50% band of LSTM for each meter",
            ]);

        await page.GetByLabel("Meter", new() { Exact = true }).FillAsync("6414");
        await page.Keyboard.PressAsync("Enter");
        await analyst.FollowAsync("10006414");
        await Expect(page.GetByRole(AriaRole.Figure, new() { Name = "for 10006414" })).ToBeVisibleAsync();
        await analyst.PressAsync("Later");
        await Expect(page.Locator(".zoom")).ToContainTextAsync("24 Aug 2013 to 31 Aug 2013");
    }

    [Fact]
    public async Task Forms_send_what_was_typed_over_a_slow_link()
    {
        await using Visitor analyst = await SignInAsync(Analyst);
        IPage page = analyst.Page;
        await analyst.SlowDownAsync(TimeSpan.FromMilliseconds(300));

        await analyst.CreatePortfolioAsync("Far away", "Australia/Perth", "au");
        await Expect(page.Locator("main")).ToContainTextAsync("Its days follow Australia/Perth.");
        await Expect(page.GetByLabel("Holiday region")).ToHaveValueAsync("AU");
        await page.GetByLabel("Holiday region").ClearAsync();
        await page.GetByLabel("Holiday region").PressSequentiallyAsync("au-wa", new() { Delay = 120 });
        await analyst.PressAsync("Save region");
        await analyst.ImportAsync(File("homes.csv", Synthetic.Homes(3, 20).ToCsv()));
        await analyst.FollowAsync("New run");
        await page.GetByLabel("Horizon").SelectOptionAsync("Next interval");
        await page.GetByLabel("Test from").FillAsync("2024-01-22");
        await analyst.ChooseAsync("auto", false);
        await analyst.ChooseAsync("lstm", true, "epochs=1 units=4");
        await analyst.PressAsync("Start run");

        await Expect(page.Locator(".run-facts"))
            .ToContainTextAsync(new Regex(@"Next interval.*Tested on\s*22 Jan 2024.*AU-WA", RegexOptions.Singleline));
        await Expect(analyst.Table("Leaderboard").Locator("tbody tr")).ToHaveCountAsync(2);
        await Expect(analyst.Table("Leaderboard")).ToContainTextAsync("LSTM for each meter (Epochs: 1, Units in a layer: 4)");
    }

    [Fact]
    public async Task The_demo_has_a_report_that_its_tenant_sees_and_nobody_else()
    {
        await using Visitor viewer = await SignInAsync("viewer@northwind.example");
        await viewer.FollowAsync("First day-ahead comparison");
        await Expect(viewer.Table("Leaderboard").Locator("tbody tr")).ToHaveCountAsync(3);
        await Expect(viewer.Page.Locator(".page-heading")).ToContainTextAsync("Synthetic data");
        await Expect(viewer.Page.Locator(".notes")).ToContainTextAsync("The blend is");
        await Expect(viewer.Page.GetByRole(AriaRole.Figure, new() { Name = "What drove the forecasts of Automatic blend" }))
            .ToContainTextAsync("Recent load");
        await Expect(viewer.Page.Locator(".verdict")).Not.ToContainTextAsync("for live forecasts");
        string report = viewer.Page.Url;

        foreach (
            (string email, string refusal) in new[]
            {
                ("admin@southerncross.example", "This run does not exist."),
                ("platform@loadforecast.example", "cannot see a retailer's data"),
            }
        )
        {
            await using Visitor other = await SignInAsync(email);
            await other.OpenMissingAsync(report);
            await Expect(other.Page.Locator("main")).ToContainTextAsync(refusal);
        }

        await viewer.PressAsync("Sign out");
        await Expect(viewer.Page.GetByLabel("Password")).ToBeVisibleAsync();
        await viewer.Page.GotoAsync(report);
        await Expect(viewer.Page.GetByLabel("Password")).ToBeVisibleAsync();
    }

    [Fact]
    public async Task A_run_shows_its_progress_live_and_can_be_cancelled()
    {
        await using Visitor analyst = await SignInAsync("analyst@southerncross.example");

        // The demo's own run appears once its uploads are in.
        await Expect(analyst.Table("Runs")).ToBeVisibleAsync();
        await analyst.FollowAsync("Offices and shops");
        await analyst.FollowAsync("New run");
        await analyst.ChooseAsync("auto", false);
        await analyst.ChooseAsync("pooled-lstm", true, "epochs=10000 patience=0");
        await analyst.PressAsync("Start run");

        await Expect(analyst.Page.Locator(".progress-line")).ToContainTextAsync(["Finished", "Training, "]);
        await analyst.PressAsync("Cancel run");

        await Expect(analyst.Page.Locator(".page-heading")).ToContainTextAsync("Cancelled");
        await Expect(analyst.Table("Leaderboard").Locator("tbody tr")).ToContainTextAsync(["7-day average"]);
    }

    [Fact]
    public async Task A_wrong_password_does_not_get_in()
    {
        await using Visitor stranger = await Visitor.SignInAsync(await fixture.DemoAsync(), Analyst, "not-the-password");

        await Expect(stranger.Page.GetByRole(AriaRole.Alert)).ToContainTextAsync("The email or the password is wrong.");
    }

    [Fact]
    public async Task A_bad_file_is_explained_and_users_text_stays_text()
    {
        const string Markup = "<img src=x onerror=alert(1)>";
        await using Visitor analyst = await SignInAsync(Analyst);
        IPage page = analyst.Page;

        await analyst.CreatePortfolioAsync(Markup, "Europe/London");
        await page.GetByLabel("Files to upload")
            .SetInputFilesAsync([
                File("empty.csv", ""),
                File(Markup, Synthetic.Hourly(480, (Markup, hour => hour % 24)).ToCsv()),
            ]);
        await Expect(analyst.Table("Uploads")).ToContainTextAsync("empty.csv is empty");
        await analyst.PressAsync("Import 1 file");
        await analyst.FollowAsync("New run");
        await analyst.ChooseAsync("auto", false);
        await analyst.PressAsync("Start run");

        await Expect(analyst.Table("Leaderboard")).ToBeVisibleAsync();
        await analyst.OpenTabAsync("Meters");
        await Expect(analyst.Table("The worst meters")).ToContainTextAsync(Markup);
        await Expect(page.Locator("main img")).ToHaveCountAsync(0);
    }

    [Fact]
    public async Task An_upload_without_the_pages_token_is_refused()
    {
        await using Visitor analyst = await SignInAsync(Analyst);
        await analyst.FollowAsync("Homes");
        await analyst.OpenTabAsync("Data");
        await Expect(analyst.Table("Uploads")).ToBeVisibleAsync();

        IAPIResponse response = await analyst.Page.APIRequest.PostAsync(
            analyst.Page.Url.Replace("/data", "/uploads?name=x.csv", StringComparison.Ordinal),
            new() { Data = "x" }
        );

        Assert.Equal(400, response.Status);
    }

    private static FilePayload File(string name, string text) =>
        new()
        {
            Name = name,
            MimeType = "text/csv",
            Buffer = Encoding.UTF8.GetBytes(text),
        };

    private async Task<Visitor> SignInAsync(string email) => await Visitor.SignInAsync(await fixture.DemoAsync(), email);
}
