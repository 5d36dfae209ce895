using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace LoadForecast.Browser.Tests;

[Collection("One demo at a time")]
public class OperationsTests
{
    [Fact]
    public async Task A_platform_admin_sees_the_worker_and_its_queues()
    {
        await using var site = new Installation();
        await using Visitor root = await site.SetUpAsync("Northwind", "admin@northwind.example");

        await root.Page.GotoAsync("/operations");

        await Expect(root.Table("Workers").GetByRole(AriaRole.Row).Last).ToContainTextAsync("Alive");
        await Expect(root.Table("Queues")).ToContainTextAsync("loadforecast-training");
        await root.CheckAccessibilityAsync();
    }
}
