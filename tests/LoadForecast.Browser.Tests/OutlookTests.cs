using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace LoadForecast.Browser.Tests;

[Collection("One demo at a time")]
public class OutlookTests(DemoFixture fixture)
{
    [Fact]
    public async Task An_analyst_reads_each_part_of_the_demos_outlook_and_fetches_its_workbook()
    {
        await using Visitor analyst = await Visitor.SignInAsync(await fixture.DemoAsync(), "analyst@northwind.example");
        await analyst.FollowAsync("Homes");
        await analyst.OpenTabAsync("Outlook");

        foreach (
            (string part, string table, string text) in new[]
            {
                ("Volume", "Energy and peaks", "Expected MWh"),
                ("Scenarios", "Scenarios by period", "Cold winter"),
                ("Hedge cover", "Open position", "Open off-peak"),
                ("Weather and variance", "Variance", "Customers"),
            }
        )
        {
            await analyst.PressAsync(part);
            await Expect(analyst.Table(table)).ToContainTextAsync(text);
            await analyst.CheckAccessibilityAsync();
        }

        await analyst.Page.GetByText("Start from the terms of this one").ClickAsync();
        await analyst.CheckAccessibilityAsync();
        IDownload workbook = await analyst.Page.RunAndWaitForDownloadAsync(() => analyst.FollowAsync("Excel workbook"));
        Assert.Equal("first-outlook-outlook.xlsx", workbook.SuggestedFilename);
    }
}
