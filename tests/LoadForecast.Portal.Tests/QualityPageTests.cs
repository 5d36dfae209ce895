using Bunit;
using LoadForecast.Core.Readings;
using LoadForecast.Platform.Tenants;
using LoadForecast.Portal.Home;
using LoadForecast.Portal.Meters;
using LoadForecast.Portal.Quality;

namespace LoadForecast.Portal.Tests;

public class QualityPageTests : RunPagesTest
{
    private static readonly Dataset Homes = Synthetic.Homes(4, 30);

    [Fact]
    public async Task An_analyst_accepts_suspect_readings_and_adds_a_period_and_a_viewer_only_sees_them()
    {
        await UploadAsync(Homes.Changed(Homes.LastDay, Homes.LastDay, _ => 0).ToCsv());
        await IdleAsync();
        await using BunitContext context = NewContext();
        var seen = await OpenAsync<QualityPage>(context, Analyst with { Role = Role.Viewer }, PortfolioId);
        Assert.Contains("far below the usual load", seen.Find("table").TextContent);
        Assert.Empty(seen.FindAll(".card button"));
        Assert.Contains(
            "Suspect readings of 4 meters are held back.",
            (await OpenAsync<HomePage>(context, Analyst, Guid.Empty)).Markup
        );

        var page = await OpenAsync<QualityPage>(context, Analyst, PortfolioId);
        await PressAsync(page, "Accept them");
        await page.WaitForAssertionAsync(() => Assert.Contains("No reading is held back.", page.Markup), Patience);
        await SetAsync(page, "First day", "2024-01-20");
        await SetAsync(page, "Last day", "2024-01-21");
        await SetAsync(page, "Name", "<b>Storm</b>");
        await page.InvokeAsync(() => page.Find("form").SubmitAsync());

        Assert.Contains("96 readings of 4 meters", page.Find("[aria-label='Accepted readings']").TextContent);
        Assert.Contains("<b>Storm</b>", page.Find("[aria-label='Periods in force']").TextContent);
    }

    [Fact]
    public async Task Spikes_stuck_values_zero_runs_and_a_stopped_meter_need_attention()
    {
        static double Usual(int hour) => 0.1 + (hour % 24 / 100.0);
        await UploadAsync(
            Synthetic
                .Hourly(
                    24 * 30,
                    ("large", hour => 100 * Usual(hour)),
                    ("spike", hour => hour == 300 ? 5 : Usual(hour)),
                    ("stuck", hour => hour is > 300 and < 330 ? 0.2 : Usual(hour)),
                    ("zeros", hour => hour is > 300 and < 330 ? 0 : Usual(hour)),
                    ("stopped", hour => hour < 24 * 15 ? Usual(hour) : double.NaN)
                )
                .ToCsv()
        );
        await IdleAsync();
        await using BunitContext context = NewContext();

        var home = await OpenAsync<HomePage>(context, Analyst, Guid.Empty);
        string meter = (await OpenAsync<MeterPage>(context, Analyst, PortfolioId, "id=stopped")).Markup;

        Assert.Equal(
            ["spikes", "flatlines", "zeroruns", "silent&sort=last"],
            home.FindAll(".concern a[href*='show=']").Select(link => link.GetAttribute("href")!.Split("show=")[1])
        );
        Assert.Contains("Its readings end on 22 Jan 2024", meter);
        Assert.DoesNotContain("Nothing is missing or odd", meter);
    }
}
