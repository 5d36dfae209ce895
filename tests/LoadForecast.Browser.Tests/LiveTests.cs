using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace LoadForecast.Browser.Tests;

[Collection("One demo at a time")]
public class LiveTests(DemoFixture fixture)
{
    [Fact]
    public async Task The_demo_has_a_champion_with_a_past_and_another_is_promoted_seen_and_rolled_back()
    {
        await using Visitor analyst = await Visitor.SignInAsync(await fixture.DemoAsync(), "analyst@northwind.example");
        IPage page = analyst.Page;
        ILocator brief = page.GetByLabel("The forecast in brief");
        await Expect(page.Locator("main")).ToContainTextAsync("First day-ahead comparison");
        await page.Locator(".tile", new() { HasText = "Synthetic data" }).First.ClickAsync();
        await analyst.OpenTabAsync("Monitoring");
        await Expect(page.Locator("main")).ToContainTextAsync("30 days scored");
        await analyst.CheckAccessibilityAsync();
        await analyst.OpenTabAsync("Forecast");
        await Expect(page.GetByRole(AriaRole.Region, new() { Name = "Tomorrow" }))
            .ToContainTextAsync("version 4 (Automatic blend)");
        await analyst.CheckAccessibilityAsync();
        await analyst.PressAsync("Day ahead");
        await Expect(brief).ToContainTextAsync("Version 4Automatic blend");
        await analyst.FollowAsync("(heating=electric)");
        await Expect(page.GetByRole(AriaRole.Figure, new() { Name = "The forecast for (heating=electric)" })).ToBeVisibleAsync();
        await analyst.CheckAccessibilityAsync();

        await analyst.OpenTabAsync("Models");
        ILocator row = analyst.Table("Model versions").Locator("tr", new() { HasText = "Same day last week" }).Last;
        await row.GetByRole(AriaRole.Checkbox).CheckAsync();
        await Expect(analyst.Table("Versions side by side")).ToContainTextAsync("SHA-256");
        await analyst.CheckAccessibilityAsync();
        await row.GetByRole(AriaRole.Button, new() { Name = "Promote version" }).ClickAsync();
        await analyst.PressAsync("Refit and promote");
        await Expect(page.GetByLabel("Champion, day ahead")).ToContainTextAsync("Same day last week");
        await analyst.FollowAsync("See its forecast");
        await Expect(brief).ToContainTextAsync("Same day last week");
        IDownload file = await page.RunAndWaitForDownloadAsync(() => analyst.FollowAsync("All meters as CSV"));
        string[] rows = await File.ReadAllLinesAsync(await file.PathAsync(), TestContext.Current.CancellationToken);
        Assert.Equal(56, rows.Skip(1).Select(line => line.Split(',')[0]).Distinct().Count());

        await analyst.OpenTabAsync("Models");
        await analyst.PressAsync("Roll back");
        await analyst.PressAsync("Go back to it");
        await Expect(page.GetByLabel("History")).ToContainTextAsync("Rolled back to version 4 (Automatic blend).");
        await analyst.FollowAsync("See its forecast");
        await Expect(brief).ToContainTextAsync("Version 4Automatic blend");
    }
}
