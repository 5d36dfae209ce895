using System.IO.Compression;
using System.Text.RegularExpressions;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace LoadForecast.Browser.Tests;

/// <summary>The run form, a run under way, and its report.</summary>
[Collection("One demo at a time")]
public class RunTests(DemoFixture fixture)
{
    private const string Markup = "<img src=x onerror=alert(1)>";

    [Fact]
    public async Task A_sweep_is_set_up_read_downloaded_and_deleted_by_keyboard_and_passes_axe()
    {
        await using Visitor analyst = await SignInAsync();
        (IPage page, var keys) = (analyst.Page, new KeyboardUser(analyst.Page));
        ILocator Button(string name) => page.GetByRole(AriaRole.Button, new() { Name = name });

        // The demo's own run appears once its uploads are in.
        await Expect(page.Locator("main")).ToContainTextAsync("First day-ahead comparison");
        await keys.UseAsync(page.Locator(".tile", new() { HasText = "Synthetic data" }).First, "Enter");
        await keys.FollowAsync("New run");
        await keys.UseAsync(page.Locator("summary", new() { HasText = "Comparisons from research papers" }), "Enter");
        await keys.UseAsync(Button("Clustering meters"), "Enter");
        await keys.UseAsync(page.GetByLabel("Meters to include"), "ArrowDown");
        await keys.TypeAsync("Sample size", "12");
        string suggested = await page.GetByLabel("Train from").InputValueAsync();
        await keys.UseAsync(page.GetByLabel("Start of training"), "PageUp");
        await Expect(page.GetByLabel("Train from")).Not.ToHaveValueAsync(suggested);
        await keys.UseAsync(Button("Remove Clustered LSTM").Last, "Enter");
        await Expect(Button("Add model")).ToBeFocusedAsync();
        await keys.UseAsync(Button("Options").First, "Enter");
        await keys.TypeAsync("Values to try", "2, 3");
        await keys.UseAsync(page.GetByText("Advanced options"), "Enter");
        await keys.TypeAsync("Epochs", "1");
        await keys.TypeAsync("Units in a layer", "8");
        await keys.TypeAsync("Run name", "By keyboard");
        await Expect(page.Locator(".estimate")).ToContainTextAsync("3 models on 12 meters");
        await analyst.CheckAccessibilityAsync();
        await page.Keyboard.PressAsync("Enter");

        await Expect(page.Locator(".page-heading")).ToContainTextAsync("Finished");
        await Expect(page.Locator(".verdict"))
            .ToContainTextAsync(new Regex(@"leads the runner-up.*redrawing the test days puts it between"));
        foreach (
            (string tab, string figure) in new[]
            {
                ("Overview", "Forecast against actual"),
                ("Errors", "Error by group"),
                ("Meters", "Error against consistency"),
                ("Total and cost", "Daily peaks"),
                ("Reliability", "Calibration"),
                ("Training", ": Clusters"),
            }
        )
        {
            await keys.FollowAsync(tab);
            await Expect(page.GetByRole(AriaRole.Figure, new() { Name = figure })).ToBeVisibleAsync();
            await analyst.CheckAccessibilityAsync();
        }

        await keys.FollowAsync("Downloads");
        IDownload download = await page.RunAndWaitForDownloadAsync(() => keys.FollowAsync("Excel workbook"));
        await using (
            ZipArchive workbook = await ZipFile.OpenReadAsync(await download.PathAsync(), TestContext.Current.CancellationToken)
        )
        {
            Assert.Equal(
                ("by-keyboard-report.xlsx", 11),
                (download.SuggestedFilename, workbook.Entries.Count(entry => entry.FullName.Contains("worksheets/sheet")))
            );
        }

        await analyst.CheckAccessibilityAsync();
        await keys.PressAsync("Delete");
        await keys.PressAsync("Delete for good");
        await Expect(analyst.Table("Runs")).ToContainTextAsync("First day-ahead comparison");
        await Expect(analyst.Table("Runs")).Not.ToContainTextAsync("By keyboard");
    }

    [Fact]
    public async Task A_run_draws_its_learning_live_and_can_be_retried_and_cloned()
    {
        await using Visitor analyst = await SignInAsync();
        IPage page = analyst.Page;
        await analyst.CreatePortfolioAsync("Learning", "Europe/London");
        await analyst.ImportAsync(Uploading.File("readings.csv", Synthetic.Homes(3, 20).ToCsv()));
        await analyst.FollowAsync("New run");
        await analyst.ChooseAsync("auto", false);
        await analyst.ChooseAsync("pooled-lstm", true, "epochs=10000 patience=0 units=128");
        await analyst.PressAsync("Start run");

        await Expect(page.GetByRole(AriaRole.Figure, new() { Name = "Live learning curve" })).ToContainTextAsync("Validation");
        await Expect(page.Locator(".time-left")).ToContainTextAsync("about");
        await analyst.PressAsync("Cancel run");
        await Expect(page.Locator(".page-heading")).ToContainTextAsync("Cancelled");
        await analyst.CheckAccessibilityAsync();
        await analyst.PressAsync("Retry what is unfinished");
        await Expect(page.Locator(".progress-line").Last).ToContainTextAsync("Training, ");
        await analyst.PressAsync("Cancel run");
        await analyst.FollowAsync("Clone");

        await Expect(page.Locator(".entry"))
            .ToContainTextAsync(["7-day average", "Epochs: 10000, Epochs without gain: 0, Units in a layer: 128"]);
    }

    [Fact]
    public async Task Names_stay_text_throughout_a_report_which_fits_a_phone_and_prints()
    {
        await using Visitor analyst = await SignInAsync();
        IPage page = analyst.Page;
        await analyst.CreatePortfolioAsync($"{Markup} again", "UTC");
        await analyst.ImportAsync(
            Uploading.File("readings.csv", Synthetic.Hourly(24 * 40, (Markup, hour => 1 + (hour % 24) + (hour % 5))).ToCsv())
        );
        await analyst.FollowAsync("New run");
        await analyst.ChooseAsync("auto", false);
        await analyst.ChooseAsync("lstm", true, "epochs=2");
        await page.GetByLabel("Run name").FillAsync(Markup);
        await analyst.PressAsync("Start run");
        await Expect(page.Locator(".page-heading")).ToContainTextAsync("Finished");

        await analyst.OpenTabAsync("Meters");
        await page.Locator(".apexcharts-marker[default-marker-size='4']").First.HoverAsync();
        await Expect(page.Locator(".apexcharts-tooltip")).ToContainTextAsync(Markup);
        await analyst.Table("The worst meters").GetByRole(AriaRole.Link).ClickAsync();
        await Expect(page.GetByRole(AriaRole.Figure, new() { Name = $"Forecast against actual for {Markup}" }))
            .ToBeVisibleAsync();
        await analyst.OpenTabAsync("Downloads");
        IDownload download = await page.RunAndWaitForDownloadAsync(() => analyst.FollowAsync("meters.csv"));
        Assert.Equal("img-src-x-onerror-alert-1-meters.csv", download.SuggestedFilename);
        Assert.Contains(
            $"\nweek-mean,{Markup},168,",
            await File.ReadAllTextAsync(await download.PathAsync(), TestContext.Current.CancellationToken)
        );

        await page.SetViewportSizeAsync(390, 800);
        await analyst.FollowAsync("Print layout");
        await Expect(page.GetByRole(AriaRole.Figure, new() { Name = "Cell states" })).ToContainTextAsync("Cell 1");
        await analyst.CheckAccessibilityAsync();
        Assert.Equal(390, await page.EvaluateAsync<int>("document.documentElement.scrollWidth"));
        await Expect(page.Locator("main img")).ToHaveCountAsync(0);
        await page.EvaluateAsync("addEventListener('beforeprint', () => (document.title = 'printed'))");
        await analyst.PressAsync("Print");
        await Expect(page).ToHaveTitleAsync("printed");
    }

    private async Task<Visitor> SignInAsync() =>
        await Visitor.SignInAsync(await fixture.DemoAsync(), "analyst@northwind.example");
}
