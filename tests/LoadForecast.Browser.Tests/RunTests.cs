using System.IO.Compression;
using System.Text.RegularExpressions;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace LoadForecast.Browser.Tests;

/// <summary>The run form, a run under way, and its report.</summary>
[Collection("One demo at a time")]
public class RunTests(DemoFixture fixture) : IClassFixture<DemoFixture>
{
    private const string Markup = "<img src=x onerror=alert(1)>";

    [Fact]
    public async Task A_sweep_on_Londons_homes_is_set_up_read_and_deleted_by_keyboard_and_passes_axe()
    {
        string readings = Prerequisites.Shared("data/london/readings.csv.gz");
        await using Visitor analyst = await SignInAsync();
        IPage page = analyst.Page;
        await analyst.CreatePortfolioAsync("London by keyboard", "Europe/London", "GB");
        await analyst.ImportAsync(readings);
        await analyst.FollowAsync("New run");
        ILocator Button(string name) => page.GetByRole(AriaRole.Button, new() { Name = name });
        ILocator Link(string name) => page.GetByRole(AriaRole.Link, new() { Name = name, Exact = true });
        ILocator Labelled(string label) => page.GetByLabel(label, new() { Exact = true });

        await KeysAsync(Button("Han: clusters"), "Enter");
        await KeysAsync(Labelled("Meters to include"), "ArrowDown");
        await TypeAsync(Labelled("Sample size"), "12");
        await KeysAsync(Labelled("Start of training"), "End");
        await Expect(Labelled("Train from")).ToHaveValueAsync("2013-09-17");
        await KeysAsync(Labelled("Start of training"), "PageDown");
        await KeysAsync(Button("Remove cluster-lstm").Last, "Enter");
        await Expect(Button("Add entry")).ToBeFocusedAsync();
        await KeysAsync(Button("Options").First, "Enter", backwards: true);
        await TypeAsync(Labelled("Values to try"), "2, 3");
        await KeysAsync(page.GetByText("Advanced options"), "Enter");
        await TypeAsync(Labelled("Epochs"), "2");
        await TypeAsync(Labelled("Units"), "8");
        await Expect(page.Locator(".estimate")).ToContainTextAsync("3 entries on 12 meters");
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
                ("Training", "by clusters"),
            }
        )
        {
            await KeysAsync(Link(tab), "Enter");
            await Expect(page.GetByRole(AriaRole.Figure, new() { Name = figure })).ToBeVisibleAsync();
            await analyst.CheckAccessibilityAsync();
        }

        await KeysAsync(Link("Downloads"), "Enter");
        IDownload download = await page.RunAndWaitForDownloadAsync(() => KeysAsync(Link("Excel workbook"), "Enter"));
        await using (
            ZipArchive workbook = await ZipFile.OpenReadAsync(await download.PathAsync(), TestContext.Current.CancellationToken)
        )
        {
            Assert.Equal(
                ("run-1-report.xlsx", 9),
                (download.SuggestedFilename, workbook.Entries.Count(entry => entry.FullName.Contains("worksheets/sheet")))
            );
        }

        await analyst.CheckAccessibilityAsync();
        await KeysAsync(Button("Delete"), "Enter", backwards: true);
        await KeysAsync(Button("Delete for good"), "Enter");
        await Expect(page.Locator("main")).ToContainTextAsync("No runs yet");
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

        await Expect(page.Locator(".entry")).ToContainTextAsync(["week-mean", "epochs=10000, patience=0, units=128"]);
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
        await page.Locator(".apexcharts-marker").First.HoverAsync();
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

    /// <summary>Tabs to a control, as someone without a mouse must, and presses a key there.</summary>
    private static async Task KeysAsync(ILocator target, string key, bool backwards = false)
    {
        for (int tabs = 0; !await target.EvaluateAsync<bool>("element => element === document.activeElement"); tabs++)
        {
            Assert.True(tabs < 100, $"The keyboard cannot reach {target}.");
            await target.Page.Keyboard.PressAsync(backwards ? "Shift+Tab" : "Tab");
        }

        await target.Page.Keyboard.PressAsync(key);
    }

    private static async Task TypeAsync(ILocator field, string text)
    {
        await KeysAsync(field, "ControlOrMeta+A");
        await field.Page.Keyboard.TypeAsync(text);
    }

    private async Task<Visitor> SignInAsync() =>
        await Visitor.SignInAsync(await fixture.DemoAsync(), "analyst@northwind.example");
}
