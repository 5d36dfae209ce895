using System.Text.RegularExpressions;
using LoadForecast.Core.Samples;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace LoadForecast.Browser.Tests;

[Collection("One demo at a time")]
public class RecordingTests(DemoFixture fixture)
{
    private const string Markup = "<img src=x onerror=alert(1)>";

    [Fact]
    public async Task A_viewer_explores_the_demos_recording_and_can_change_nothing()
    {
        await using Visitor viewer = await Visitor.SignInAsync(await fixture.DemoAsync(), "viewer@northwind.example");
        IPage page = viewer.Page;
        await viewer.FollowAsync("Grid events");
        await Expect(viewer.Table("Recordings")).ToContainTextAsync("2 events");
        await Expect(page.GetByLabel("Files to upload")).ToHaveCountAsync(0);
        await viewer.FollowAsync("synthetic-118-buses.csv");
        await Expect(viewer.Table("Events").Locator("tbody tr")).ToContainTextAsync(["Sample 600", "Sample 1,050"]);
        await Expect(page.Locator(".ring .eigenvalue")).ToHaveCountAsync(118);
        await Expect(page.Locator(".apexcharts-xaxis-annotations rect")).ToHaveCountAsync(2 * 2);
        await viewer.SeesAsync("Synthetic data");
        await viewer.CheckAccessibilityAsync();

        await viewer.PressAsync("Zoom in on event 1");
        await Expect(page.Locator("tr.chosen")).ToContainTextAsync("Sample 600");
        await page.GetByLabel("Moment", new() { Exact = true }).PressAsync("Home");
        await viewer.SeesAsync("0 to 239");
        await page.GetByLabel("Channel", new() { Exact = true }).SelectOptionAsync(new SelectOptionValue { Label = "bus 118" });
        await Expect(page.GetByLabel("bus 118, raw and conditioned")).ToBeVisibleAsync();

        await page.ReloadAsync();
        await Expect(page.GetByLabel("bus 118, raw and conditioned")).ToBeVisibleAsync();
        await Expect(page.Locator("tr.chosen")).ToContainTextAsync("Sample 600");
        await Expect(page.GetByRole(AriaRole.Button, new() { Name = "Delete recording" })).ToHaveCountAsync(0);

        await page.GotoAsync($"{new Uri(page.Url).AbsolutePath}?event=-2147483648&channel=999&at=x&page=9");
        await Expect(page.GetByLabel("bus 118, raw and conditioned")).ToBeVisibleAsync();
    }

    [Fact]
    public async Task An_analyst_uploads_a_recording_chooses_its_channels_and_deletes_it()
    {
        // Forty channels are too many for so few samples.
        var recording = new SampleRecording(1, Channels: 40, Samples: 90) { Disturbances = [new(60, 10, 3, 1, -200)] };
        string csv = string.Join(
            '\n',
            recording
                .Measured()
                .Select((row, sample) => $"{sample},{string.Join(',', row)}")
                .Prepend($"n,{string.Join(',', recording.Buses.Select(bus => $"{Markup} {bus.Name}"))}")
        );
        await using Visitor analyst = await Visitor.SignInAsync(await fixture.DemoAsync(), "analyst@southerncross.example");
        IPage page = analyst.Page;
        await analyst.FollowAsync("Grid events");
        await analyst.SeesAsync("There are no recordings yet.");
        await analyst.CheckAccessibilityAsync();

        await page.GetByLabel("Files to upload").SetInputFilesAsync(Uploading.File($"{Markup}.csv", csv));
        await analyst.SeesAsync("or choose at most 22 channels.");
        await analyst.FillAsync("Channels", "bus (");
        await analyst.PressAsync("Search again");
        await analyst.SeesAsync("The channels cannot be 'bus ('");
        await analyst.CheckAccessibilityAsync();
        await analyst.FillAsync("Channels", "bus .$");
        await analyst.PressAsync("Search again");

        await Expect(analyst.Table("Events")).ToContainTextAsync($"{Markup} bus 4 (−0.");
        await Expect(page.Locator(".ring .eigenvalue")).ToHaveCountAsync(9);
        await Expect(page.Locator("img[src=x]")).ToHaveCountAsync(0);
        IDownload events = await page.RunAndWaitForDownloadAsync(() => analyst.FollowAsync("Events as CSV"));
        Assert.Contains(
            $"\n60,69,{Markup} bus 4,10,",
            await File.ReadAllTextAsync(await events.PathAsync(), TestContext.Current.CancellationToken)
        );

        await analyst.PressAsync("Delete recording");
        await analyst.PressAsync("Delete for good");
        await analyst.SeesAsync("There are no recordings yet.");
    }

    [Fact]
    public async Task An_outage_is_an_event_and_a_gap_is_not_drawn_over()
    {
        static string Volts(int sample, double perUnit) =>
            sample switch
            {
                >= 500 and < 560 => "0",
                >= 1000 and < 1200 => "",
                _ => $"{230 * perUnit * (sample is >= 1500 and < 2700 ? 0.8 : 1)}",
            };
        IEnumerable<string> rows = new SampleRecording(1, Channels: 3, Samples: 3500)
            .Measured()
            .Select((row, sample) => $"{sample * 0.02:0.00},{string.Join(',', row.Select(value => Volts(sample, value)))}");
        await using Visitor analyst = await Visitor.SignInAsync(await fixture.DemoAsync(), "analyst@southerncross.example");
        await analyst.FollowAsync("Grid events");

        await analyst
            .Page.GetByLabel("Files to upload")
            .SetInputFilesAsync(Uploading.File("outage.csv", string.Join('\n', rows.Prepend("seconds,L1,L2,L3"))));

        await Expect(analyst.Table("Events").Locator("tbody tr"))
            .ToContainTextAsync(["60 samples · 1.2 s", "1,200 samples · 24 s"]);

        // Each M of a path lifts the pen.
        await Expect(analyst.Page.Locator("path.apexcharts-line").First).ToHaveAttributeAsync("d", new Regex("^M[^M]+M"));
        await analyst.PressAsync("Delete recording");
        await analyst.PressAsync("Delete for good");
        await analyst.SeesAsync("There are no recordings yet.");
    }
}
