using System.Text.RegularExpressions;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace LoadForecast.Browser.Tests;

/// <summary>Five Dutch substations with wind and solar parks behind them.</summary>
[Collection("One demo at a time")]
public class SolarTests(DemoFixture fixture)
{
    [Fact]
    public async Task An_analyst_finds_the_solar_and_sees_it_in_the_forecast()
    {
        string[] names = ["readings.csv.gz", "meters.csv", "weather.csv.gz"];
        string[] files = [.. names.Select(name => Prerequisites.Shared($"data/substations/{name}"))];
        await using Visitor analyst = await Visitor.SignInAsync(await fixture.DemoAsync(), "analyst@southerncross.example");
        IPage page = analyst.Page;
        await analyst.CreatePortfolioAsync("Substations", "Europe/Amsterdam");
        foreach (string file in files)
        {
            await analyst.ImportAsync(file);
        }

        await analyst.PressAsync("Net load");
        await analyst.OpenTabAsync("Overview");
        await Expect(page.GetByRole(AriaRole.Region, new() { Name = "Solar" })).ToContainTextAsync("5 meters in supply");
        await analyst.CheckAccessibilityAsync();

        await analyst.FollowAsync("5 meters");
        await Expect(analyst.Table("Meters")).ToContainTextAsync("Solar kW");
        await analyst.FollowAsync("OWD");

        // It draws some 10 MW at night, and sends out up to about 50 MW at noon.
        await Expect(page.Locator(".stats")).ToContainTextAsync(new Regex(@"[5-8]\d,\d{3} kW\s*of panels"));
        await page.GoBackAsync();

        await analyst.FollowAsync("New run");
        await analyst.ChooseAsync("auto", false);
        await analyst.PressAsync("Start run");
        await Expect(page.Locator(".page-heading")).ToContainTextAsync("Finished");
        await analyst.FollowAsync("for live forecasts");
        await analyst.Table("Model versions").GetByRole(AriaRole.Button, new() { Name = "Promote version" }).First.ClickAsync();
        await analyst.PressAsync("Refit and promote");
        await analyst.FollowAsync("See its forecast");
        await page.GetByLabel("Day, if not tomorrow").FillAsync("2021-11-01");
        await analyst.PressAsync("Forecast now");
        await Expect(page.GetByLabel("Use and generation")).ToContainTextAsync("Solar generation");
        await analyst.CheckAccessibilityAsync();
    }
}
