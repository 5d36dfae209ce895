using LoadForecast.Core.Readings;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace LoadForecast.Browser.Tests;

[Collection("One demo at a time")]
public class SupplyTests(DemoFixture fixture)
{
    [Fact]
    public async Task An_analyst_states_who_joins_and_leaves_and_a_stale_tab_overwrites_nothing()
    {
        Dataset homes = Synthetic.Homes(count: 6, days: 70);
        await using Visitor analyst = await Visitor.SignInAsync(await fixture.DemoAsync(), "analyst@southerncross.example");
        IPage page = analyst.Page;
        ILocator customers = page.GetByRole(AriaRole.Region, new() { Name = "Customers", Exact = true }),
            supply = page.GetByRole(AriaRole.Region, new() { Name = "Supply" });
        await analyst.CreatePortfolioAsync("Switchers", "Europe/London");
        await analyst.ImportAsync(Uploading.File("readings.csv", homes.ToCsv()));
        await analyst.ImportAsync(
            Uploading.File(
                "contracts.csv",
                $"meter_id,supply_from,supply_to,annual_kwh\n{homes.Meters[0].Id},2023-01-01,2024-02-15,\n{homes.Meters[1].Id},2024-02-01,,\nbakery,2024-04-01,,12000"
            )
        );

        await analyst.OpenTabAsync("Overview");
        await Expect(customers).ToContainTextAsync("5 customers are in supply on 18 Mar 2024");
        await Expect(analyst.Table("The nearest changes").Locator("tbody tr")).ToHaveCountAsync(3);
        await analyst.CheckAccessibilityAsync();
        string overview = page.Url;

        await analyst.FollowAsync("bakery");
        await analyst.SeesAsync("No readings have come for this meter.");
        await Expect(supply).ToContainTextAsync("From 1 Apr 2024");
        await using Visitor colleague = await Visitor.SignInAsync(await fixture.DemoAsync(), "analyst@southerncross.example");
        await colleague.Page.GotoAsync(page.Url);
        await colleague.PressAsync("Change supply");

        await analyst.PressAsync("Change supply");
        await analyst.FillAsync("First day of period 1", "2024-03-10");
        await analyst.FillAsync("Last day of period 1", "2024-03-01");
        await analyst.PressAsync("Save supply");
        await analyst.SeesAsync("A supply period ends before it starts.");
        await analyst.FillAsync("Last day of period 1", "2024-06-30");
        await analyst.PressAsync("Add a period");
        await analyst.FillAsync("First day of period 2", "2024-09-01");
        await analyst.CheckAccessibilityAsync();
        await analyst.PressAsync("Save supply");
        await Expect(supply).ToContainTextAsync("10 Mar 2024 to 30 Jun 2024");
        await Expect(supply).ToContainTextAsync("From 1 Sep 2024");

        await colleague.PressAsync("Save supply");
        await colleague.SeesAsync("changed meanwhile");

        await page.GotoAsync(overview);
        await Expect(customers).ToContainTextAsync("6 customers are in supply on 18 Mar 2024");
        await Expect(customers).ToContainTextAsync("No reading has come yet for 1 of them.");
        await analyst.FollowAsync(homes.Meters[0].Id);
        await Expect(supply).ToContainTextAsync("1 Jan 2023 to 15 Feb 2024");
    }
}
