using System.Globalization;
using System.Text.RegularExpressions;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace LoadForecast.Browser.Tests;

/// <summary>ERCOT's eight zones, with each city's weather records and the forecasts that were really issued.</summary>
[Collection("One demo at a time")]
public class TexasTests(DemoFixture fixture)
{
    [Fact]
    public async Task An_analyst_gets_from_the_files_to_a_live_week_at_gate_closure()
    {
        string[] names = ["readings.csv.gz", "meters.csv", "holidays.csv", "weather.csv.gz", "weather-forecasts.csv.gz"];
        string[] files = [.. names.Select(name => Prerequisites.Shared($"data/texas/{name}"))];
        await using Visitor analyst = await Visitor.SignInAsync(await fixture.DemoAsync(), "analyst@southerncross.example");
        IPage page = analyst.Page;

        await analyst.CreatePortfolioAsync("Texas", "America/Chicago");
        foreach (string file in files)
        {
            await analyst.ImportAsync(file);
        }

        await analyst.OpenTabAsync("Weather");
        await Expect(analyst.Table("Locations").Locator("tbody tr")).ToHaveCountAsync(10);
        await Expect(analyst.Table("Locations").Locator("tr", new() { HasText = "Houston" }))
            .ToContainTextAsync("Issued 15 May 2021");
        await analyst.CheckAccessibilityAsync();

        await analyst.FollowAsync("New run");
        await page.GetByLabel("Horizon").SelectOptionAsync("7 days ahead");
        await analyst.SeesAsync("Issued at 10:00 the day before.");
        await analyst.ChooseAsync("auto", false);
        await analyst.ChooseAsync("gbm", true, "trees=40 samples=30000");
        await analyst.PressAsync("Start run");

        await Expect(page.Locator(".page-heading")).ToContainTextAsync("Finished");
        await Expect(page.Locator(".verdict"))
            .ToContainTextAsync(
                new Regex(
                    "Use Boosted trees.*issued at 10:00 the day before.*and cloud cover issued by then.*on day 7",
                    RegexOptions.Singleline
                )
            );
        await Expect(analyst.Table("Scores by lead").Locator("tbody tr")).ToHaveCountAsync(7);
        await analyst.CheckAccessibilityAsync();

        await analyst.FollowAsync("for live forecasts");
        await analyst
            .Table("Model versions")
            .Locator("tr", new() { HasText = "Boosted trees" })
            .GetByRole(AriaRole.Button, new() { Name = "Promote version" })
            .ClickAsync();
        await analyst.PressAsync("Refit and promote");
        await analyst.FollowAsync("See its forecast");
        await analyst.PressAsync("At a glance");

        // The readings end on 15 May 2021, so the week that they reach lies in the past.
        await analyst.FollowAsync("See the week from 17 May 2021");
        await analyst.PressAsync("Forecast 7 missing days");
        ILocator week = page.GetByRole(AriaRole.Region, new() { Name = "The week" });
        await Expect(week).ToContainTextAsync("with the weather forecast issued on 15 May 2021");
        await Expect(week.Locator("tbody tr")).ToHaveCountAsync(7);
        await Expect(week).Not.ToContainTextAsync(new Regex("Not forecast|fell back"));
        await analyst.CheckAccessibilityAsync();

        await analyst.FollowAsync("Details and downloads");
        IDownload download = await page.RunAndWaitForDownloadAsync(() => analyst.FollowAsync("Total as CSV"));
        string[][] rows =
        [
            .. (await File.ReadAllLinesAsync(await download.PathAsync(), TestContext.Current.CancellationToken))
                .Skip(1)
                .Select(line => line.Split(',')),
        ];
        Assert.Equal(7 * 24, rows.Length);
        Assert.All(rows, row => Assert.Equal(["import", "kWh"], row[^2..]));

        // In the month before, the zones drew between about 30 and 60 GW.
        Assert.All(rows, row => Assert.InRange(double.Parse(row[3], CultureInfo.InvariantCulture), 28e6, 65e6));
    }
}
