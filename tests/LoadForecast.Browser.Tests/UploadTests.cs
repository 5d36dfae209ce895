using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace LoadForecast.Browser.Tests;

[Collection("One demo at a time")]
public class UploadTests(DemoFixture fixture)
{
    private const string Markup = "<img src=x onerror=alert(1)>";

    [Fact]
    public async Task An_analyst_answers_a_preview_imports_and_undoes_and_the_answer_is_remembered()
    {
        static string Export(int day) =>
            $"Zähler;Datum;Uhrzeit;{Markup}\n{string.Concat(Enumerable.Range(0, 24).Select(hour => $"{Markup};{day}.01.2024;{hour:00}:00;{500 + (hour % 7)}\n"))}";
        await using Visitor analyst = await Visitor.SignInAsync(await fixture.DemoAsync(), "analyst@northwind.example");
        IPage page = analyst.Page;
        ILocator main = page.Locator("main");
        await analyst.CreatePortfolioAsync("Berlin", "Europe/Berlin");

        await page.GetByLabel("Files to upload").SetInputFilesAsync(Uploading.File($"{Markup}.csv", Export(18)));
        await Expect(main).ToContainTextAsync($"nothing says whether the values in column '{Markup}' are kWh");
        await analyst.CheckAccessibilityAsync();
        await page.GetByLabel("Unit", new() { Exact = true }).SelectOptionAsync("Wh");
        await analyst.PressAsync("Read the file again");
        await Expect(main).ToContainTextAsync("It will add 24 readings of 1 meter.");
        await Expect(page.GetByRole(AriaRole.Row).Nth(1))
            .ToContainTextAsync($"{Markup}18 Jan 2024, 00:002024-01-17T23:00:00Z0.5No");
        await analyst.CheckAccessibilityAsync();
        await analyst.PressAsync("Import");
        await analyst.FollowAsync("Upload more");

        await page.GetByLabel("Files to upload")
            .SetInputFilesAsync([
                Uploading.File("next.csv", Export(19)),
                Uploading.File("weather.txt", "date,temp (°F)\n2024-01-18,41\n2024-01-19,50"),
            ]);
        await analyst.PressAsync("Import 2 files");
        await Expect(analyst.Table("Uploads").Locator(".badge.succeeded")).ToHaveCountAsync(3);
        await Expect(analyst.Table("Uploads")).ToContainTextAsync("Added 2 weather records.");
        await analyst.CheckAccessibilityAsync();

        await analyst.FollowAsync($"{Markup}.csv");
        Assert.Equal(Export(18), await DownloadAsync(analyst, "Original file"));
        await analyst.PressAsync("Undo import");
        await analyst.PressAsync("Undo it");
        await Expect(main).ToContainTextAsync("The import was undone");
        await page.GetByRole(AriaRole.Link, new() { Name = "Data", Exact = true }).ClickAsync();
        await Expect(analyst.Table("Uploads").Locator(".badge.succeeded")).ToHaveCountAsync(2);
        string[] left = (await DownloadAsync(analyst, "Readings")).TrimEnd().Split('\n');
        Assert.Equal((25, $"{Markup},2024-01-18T23:00:00Z,0.5"), (left.Length, left[1]));
        Assert.Contains(
            $"\n{Markup},2024-01-18T23:00:00Z,2024-01-19T22:00:00Z,24,1,",
            await DownloadAsync(analyst, "Quality report")
        );
        await Expect(page.Locator("img[src=x]")).ToHaveCountAsync(0);
    }

    [Fact]
    public async Task An_analyst_points_at_a_tables_header_and_columns_and_saves_that_as_a_layout()
    {
        static string Export(int day) =>
            $"Made;2024-02-01 08:00;1;2\nFoo;Bar;Baz;Qux\n{string.Concat(Enumerable.Range(0, 24).Select(hour => $"P-7;2024-01-{day} {hour:00}:00;{hour % 5};{500 + (hour % 2 * 100)}\n"))}";
        await using Visitor analyst = await Visitor.SignInAsync(await fixture.DemoAsync(), "analyst@northwind.example");
        IPage page = analyst.Page;
        await analyst.CreatePortfolioAsync("Pointed", "Europe/Berlin");

        await page.GetByLabel("Files to upload").SetInputFilesAsync(Uploading.File("first.csv", Export(18)));
        await page.GetByLabel("Line 1 is the header").CheckAsync();
        await page.GetByLabel("Line 2 is the header").CheckAsync();
        await page.GetByLabel("Column 1, Foo").SelectOptionAsync("Meter");
        await page.GetByLabel("Column 2, Bar").SelectOptionAsync("Start");
        await page.GetByLabel("Column 3, Baz").SelectOptionAsync("Ignore");
        await page.GetByLabel("Column 4, Qux").SelectOptionAsync("Import");
        await page.GetByLabel("Unit", new() { Exact = true }).SelectOptionAsync("Wh");
        await analyst.PressAsync("Read the file again");
        await analyst.SeesAsync("13.20 kWh");
        await analyst.SeesAsync("P-7 on 18 Jan 2024");
        await using Visitor colleague = await Visitor.SignInAsync(await fixture.DemoAsync(), "analyst@northwind.example");
        await colleague.Page.GetByRole(AriaRole.Button, new() { Name = "Sign out" }).WaitForAsync();
        await colleague.Page.GotoAsync(page.Url);
        await colleague.FillAsync("Name for this layout", Markup);
        await analyst.FillAsync("Name for this layout", Markup);
        await analyst.PressAsync("Save layout");
        await analyst.SeesAsync($"Saved as {Markup}.");
        await colleague.PressAsync("Save layout");
        await colleague.SeesAsync("There is already a layout named");
        await colleague.Page.GetByLabel("Unit", new() { Exact = true }).SelectOptionAsync("Kwh");
        await colleague.PressAsync("Read the file again");
        await colleague.SeesAsync("13,200.00 kWh");
        await analyst.FillAsync("Name for this layout", "Outdated");
        await analyst.PressAsync("Save layout");
        await analyst.SeesAsync("read again, perhaps in another way");
        await analyst.CheckAccessibilityAsync();
        await colleague.Page.GetByLabel("Saved layout", new() { Exact = true }).SelectOptionAsync(Markup);
        await colleague.PressAsync("Read with this layout");
        await colleague.SeesAsync("13.20 kWh");

        await page.GetByRole(AriaRole.Link, new() { Name = "Data", Exact = true }).ClickAsync();
        await page.GetByLabel("Read new files with").SelectOptionAsync(Markup);
        await Expect(analyst.Table("Saved layouts")).ToContainTextAsync("unit wh, header-row 2");
        await analyst.CheckAccessibilityAsync();
        await analyst.ImportAsync(Uploading.File("second.csv", Export(19)));
        await Expect(analyst.Table("Uploads")).ToContainTextAsync("Added 24 readings of 1 meter.");
        await analyst.PressAsync($"Delete {Markup}");
        await analyst.PressAsync("Delete for good");
        await Expect(analyst.Table("Saved layouts")).ToHaveCountAsync(0);
    }

    private static async Task<string> DownloadAsync(Visitor visitor, string link) =>
        await File.ReadAllTextAsync(
            await (await visitor.Page.RunAndWaitForDownloadAsync(() => visitor.FollowAsync(link))).PathAsync()
        );
}
