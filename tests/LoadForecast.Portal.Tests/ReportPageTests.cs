using Bunit;
using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Platform.Runs;
using LoadForecast.Platform.Tenants;
using LoadForecast.Portal.Charts;
using LoadForecast.Portal.Registry;
using LoadForecast.Portal.Runs;
using Microsoft.AspNetCore.Components;

namespace LoadForecast.Portal.Tests;

public class ReportPageTests : RunPagesTest
{
    private static readonly Dataset Homes = Synthetic.Homes(3, 20);

    [Fact]
    public async Task A_run_page_follows_the_run_to_its_report_with_the_meter_and_entry_of_its_URL()
    {
        await UploadAsync(Homes.ToCsv());
        await IdleAsync();
        Guid run = await StartRunAsync(Horizon.Day, "last-value", "week-mean");
        await using BunitContext context = NewContext();

        IRenderedComponent<IComponent> page = await OpenAsync<RunPage>(context, Analyst, run, "meter=synthetic-home-002&entry=0");

        ChartData Chart() => page.FindComponent<TimeChart>().Instance.Data;
        await page.WaitForAssertionAsync(
            () => Assert.Equal(["Actual", "7-day average", "Latest reading"], Chart().Lines.Select(line => line.Name)),
            Patience
        );
        Assert.Equal("90% band of Latest reading", Chart().Band!.Name);
        Assert.Equal(Homes.Meters[1].Load.Values[^96..].ToArray().Select(kwh => ChartData.OrGap(kwh)), Chart().Lines[0].Values);
    }

    [Fact]
    public async Task The_leaderboard_ranks_by_the_chosen_score_with_bias_nearest_zero_first()
    {
        // A spike comes an hour later each day. last-value ignores it and so is too low, and week-mean spreads it where it is not.
        Guid run = await FinishedAsync(
            Synthetic.Hourly(24 * 20, ("a", hour => hour % 24 == hour / 24 ? 30 : 1)),
            "week-mean",
            "last-value"
        );
        await using BunitContext context = NewContext();
        IRenderedComponent<IComponent> page = await OpenAsync<RunPage>(context, Analyst, run);
        IEnumerable<string> Order() => page.FindAll("[aria-label=Leaderboard] td.name").Select(cell => cell.TextContent.Trim());
        Assert.Equal(["Latest reading", "7-day average"], Order());

        await SetAsync(page, "Rank by", "Bias");

        await page.WaitForAssertionAsync(() => Assert.Equal(["7-day average", "Latest reading"], Order()), Patience);
        Assert.EndsWith("score=Bias", AddressIn(context));
    }

    [Fact]
    public async Task A_report_of_several_leads_shows_each_and_prices_the_first()
    {
        // The load rises by 1,000 kWh a day, so last-value is that much too low on day 1, and three times that on day 3.
        await UploadAsync(Synthetic.Hourly(24 * 20, ("a", hour => 1000 * (1 + (hour / 24)))).ToCsv());
        await IdleAsync();
        Guid run = await StartRunAsync(Horizon.Days(3), "last-value");
        await IdleAsync();
        await using BunitContext context = NewContext();

        IRenderedComponent<IComponent> page = await OpenAsync<RunPage>(context, Analyst, run, "view=print&lead=3&under=37");

        // The four test days hold 17 to 20 MWh an hour: day 1 errs by 1 in 18.5, day 2 by 2 in 19, and day 3 by 3 in 19.5.
        Assert.Equal(
            ["5.41", "10.53", "15.38"],
            page.FindAll("[aria-label='Scores by lead'] tbody td:nth-child(2)").Select(cell => cell.TextContent)
        );
        Assert.Equal("2.00", page.FindAll("[aria-label='Cost of errors'] td.number")[3].TextContent);
        Assert.Contains("of the first lead alone", page.Markup);
        ChartData Chart() => page.FindComponent<TimeChart>().Instance.Data;
        await page.WaitForAssertionAsync(() => Assert.Equal(17_000, Chart().Lines[1].Values[^1]), Patience);
        Assert.Equal("kWh of import per 60 minutes", Chart().Unit);
    }

    [Fact]
    public async Task A_reader_can_rank_on_single_meters_and_the_verdict_follows()
    {
        // Two meters swap a load each week, so last-week errs on both. Their total has a weekly pattern that only it foresees.
        static int Weekly(int hour) => hour / 24 % 7 < 5 ? 2 : 1;
        Guid run = await FinishedAsync(
            Synthetic.Hourly(
                24 * 40,
                ("a", hour => Weekly(hour) + (hour / 168 % 2 * 10)),
                ("b", hour => Weekly(hour) + 10 - (hour / 168 % 2 * 10))
            ),
            "week-mean",
            "last-week"
        );
        await using BunitContext context = NewContext();
        IRenderedComponent<IComponent> page = await OpenAsync<RunPage>(context, Analyst, run);
        Assert.Equal("Use Same day last week for live forecasts", page.Find(".verdict a").TextContent);

        await SetAsync(page, "Scored on", "meters");

        await page.WaitForAssertionAsync(
            () => Assert.Equal("Use 7-day average for live forecasts", page.Find(".verdict a").TextContent),
            Patience
        );
        Assert.StartsWith("Stay with the 7-day average", page.Find(".verdict h2").TextContent);
        Assert.EndsWith("level=meters", AddressIn(context));
    }

    [Fact]
    public async Task A_verdict_to_stay_with_the_baseline_leads_to_promoting_it_though_the_run_lacked_it()
    {
        Guid run = await FinishedAsync(
            Synthetic.Hourly(24 * 20, ("a", hour => 1 + (hour % 24) + (0.01f * (hour % 5)))),
            "last-value"
        );
        await using BunitContext context = NewContext();
        IRenderedComponent<IComponent> page = await OpenAsync<RunPage>(context, Analyst, run);
        Assert.StartsWith("Stay with the 7-day average", page.Find(".verdict h2").TextContent);
        Assert.Empty(page.FindAll(".verdict a"));

        await PressAsync(page, "Add the 7-day average to this run");
        await Get<RunLauncher>().AddBaselineAsync(Analyst, run, Token);

        var link = await page.WaitForElementAsync(".verdict a", Patience);
        Assert.Equal("Use 7-day average for live forecasts", link.TextContent);
        var models = await OpenAsync<ModelsPage>(context, Analyst, PortfolioId, link.GetAttribute("href")!.Split('?')[1]);
        Assert.Contains("7-day average", models.Find(".comparison thead th").TextContent);
        Assert.Equal(["last-value", "week-mean"], (await RunsAsync())[0].Entries.Select(entry => entry.Label));
    }

    [Fact]
    public async Task Errors_are_priced_as_typed_and_a_bad_price_is_explained()
    {
        // The load doubles for the four test days, so last-week buys 96 MWh too little.
        Guid run = await FinishedAsync(Synthetic.Hourly(24 * 20, ("a", hour => hour < 24 * 16 ? 1000 : 2000)), "last-week");
        await using BunitContext context = NewContext();
        IRenderedComponent<IComponent> page = await OpenAsync<RunPage>(context, Analyst, run, "view=total");

        await SetAsync(page, "Loss per MWh bought too little", "50");
        await page.WaitForAssertionAsync(
            () =>
                Assert.Equal(
                    ["0.000", "96.000", "4,800.00", "25.00"],
                    page.FindAll("[aria-label='Cost of errors'] td.number").Take(4).Select(cell => cell.TextContent)
                ),
            Patience
        );
        await SetAsync(page, "Loss per MWh bought too little", "-1");

        Assert.Contains("cannot be '-1'", (await page.WaitForElementAsync("[role=alert]", Patience)).TextContent);
    }

    [Fact]
    public async Task The_verdict_leaves_options_to_the_leaderboard_and_peaks_are_in_kW()
    {
        // Half hours of 2 kWh, and of 6 kWh on one day of the week, which only last-week foresees.
        IEnumerable<string> rows = Enumerable
            .Range(0, 48 * 70)
            .Select(step => $"a,{new DateTime(2024, 1, 1).AddMinutes(30 * step):s}Z,{(step / 48 % 7 == 0 ? 6 : 2)}");
        await UploadAsync($"meter_id,timestamp,kwh\n{string.Join('\n', rows)}");
        await IdleAsync();
        Guid run = await StartRunAsync(Horizon.Day, "last-week online=false", "week-mean");
        await IdleAsync();
        await using BunitContext context = NewContext();

        IRenderedComponent<IComponent> page = await OpenAsync<RunPage>(context, Analyst, run, "view=print");

        Assert.Matches("^(Use )?Same day last week[^(]*$", page.Find(".verdict h2").TextContent);
        Assert.Equal(
            "Same day last week (Correct by recent errors: No)",
            page.Find("[aria-label=Leaderboard] td.name").TextContent
        );
        Assert.Equal("12.0", page.Find("[aria-label='The highest peaks'] td.number").TextContent);
    }

    [Theory]
    [InlineData(0, "")]
    [InlineData(1, "&entry=9&score=x&level=x&measure=x&window=x&order=x&page=-4&layer=99&group=x&attribute=x&over=x&lead=-9")]
    public async Task The_whole_report_opens_for_a_meter_that_never_changes_and_from_a_mangled_link(int kwh, string query)
    {
        Guid run = await FinishedAsync(Synthetic.Hourly(24 * 40, ("a", _ => kwh)), "week-mean", "lstm epochs=1");
        await using BunitContext context = NewContext();

        IRenderedComponent<IComponent> page = await OpenAsync<RunPage>(context, Analyst, run, $"view=print{query}");

        await page.WaitForElementAsync("[aria-label='The worst meters']", Patience);
        Assert.Equal(19, page.FindAll(".report section h2").Count);
        Assert.DoesNotContain("By group", page.Markup);
        Assert.Contains("fell back to the 7-day average: its readings never changed", page.Find(".notes").TextContent);
        Assert.DoesNotMatch("NaN|∞|Infinity", page.Find(".report").TextContent);
    }

    [Fact]
    public void Entries_that_differ_in_one_option_are_a_sweep_with_the_default_in_its_place()
    {
        EntryRequest[] entries =
        [
            new("lstm", Synthetic.Settings("lookback=12 units=8")),
            new("lstm", Synthetic.Settings("units=8")),
            new("lstm", Synthetic.Settings("units=8 lookback=2")),
            new("lstm", Synthetic.Settings("lookback=3 epochs=5")),
            new("knn", Synthetic.Settings("lookback=4")),
        ];

        Sweep sweep = Assert.Single(Sweep.Find(entries, Models));

        Assert.Equal(("lstm (units=8)", "lookback"), (sweep.Common.Label, sweep.Option.Name));
        Assert.Equal([("2", 2), ("6", 1), ("12", 0)], sweep.Steps);
        Assert.Equal(
            ["lstm (lookback=12)", "lstm", "lstm (lookback=2)"],
            entries[..3].Select(entry => entry.Among(entries[..3]).Label)
        );
    }

    [Fact]
    public async Task Only_an_analyst_can_change_a_run_and_a_deleted_one_is_gone()
    {
        Guid run = await FinishedAsync(Homes, "week-mean", "lstm lookback=672 units=512 batch=2048");
        await using BunitContext context = NewContext();
        IRenderedComponent<IComponent> viewer = await OpenAsync<RunPage>(context, Analyst with { Role = Role.Viewer }, run),
            analyst = await OpenAsync<RunPage>(context, Analyst, run);
        Assert.Empty(viewer.FindAll(".page-heading :is(button, a)"));
        Assert.Contains("more than 4 GB", viewer.Find(".progress-line .error").TextContent);
        Assert.Contains("Retry what failed", analyst.Find(".page-heading").TextContent);

        await PressAsync(analyst, "Delete for good");

        Assert.EndsWith($"portfolios/{PortfolioId}/runs", AddressIn(context));
        Assert.Contains("This run does not exist.", (await OpenAsync<RunPage>(context, Analyst, run)).Markup);
    }

    private async Task<Guid> FinishedAsync(Dataset data, params string[] entries)
    {
        await UploadAsync(data.ToCsv());
        await IdleAsync();
        Guid run = await StartRunAsync(Horizon.Day, entries);
        await IdleAsync();
        return run;
    }
}
