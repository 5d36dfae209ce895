using LoadForecast.Core;
using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Views;
using LoadForecast.Platform.Connections;
using LoadForecast.Platform.Monitoring;
using LoadForecast.Platform.OpenMeteo;
using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.Runs;
using LoadForecast.Platform.Uploads;
using Microsoft.Extensions.Options;
using NodaTime;

namespace LoadForecast.Worker.Tests.Connections;

public class WeatherFeedTests : ConnectionTest
{
    private WeatherSettings Settings => Get<IOptions<WeatherSettings>>().Value;

    [Theory]
    [InlineData("Leeds", "Leeds", null, null)]
    [InlineData("Paris, Texas", "Paris, Texas", null, null)]
    [InlineData("53.8,-1.5", "", 53.8, -1.5)]
    [InlineData("-33.87 151.21", "", -33.87, 151.21)]
    [InlineData("48,14; 11,58", "", 48.14, 11.58)]
    [InlineData("48,14 11,58", "", 48.14, 11.58)]
    [InlineData("Zone 2, 55, \u22121.6", "Zone 2", 55.0, -1.6)]
    [InlineData("München;48,1;11,6", "München", 48.1, 11.6)]
    public void A_place_is_read_as_people_type_it(string typed, string name, double? north, double? east) =>
        Assert.Equal(new Place(name, north, east), Place.Parse(typed));

    [Fact]
    public async Task History_is_filled_in_with_the_forecasts_that_were_out_by_then_and_only_a_towns_position_is_sent()
    {
        Guid id = await BeginWithAsync("london", "Greenwich", "Depot, 53.81234, -1.54321");
        Assert.Equal(
            ["london, 51.5, -0.1", "Greenwich, 51.5, 0.0", "Depot, 53.8, -1.5"],
            (await ViewAsync(id)).Settings.Places!.Select(place => $"{place}")
        );
        Assert.All(Service.Calls.Where(call => call.Query["latitude"] is not null), call =>
            Assert.Equal(("51.5,51.5,53.8", "-0.1,0.0,-1.5"), (call.Query["latitude"], call.Query["longitude"]))
        );
        Assert.All(await UploadsAsync(), view => Assert.Equal(UploadState.Imported, view.State));

        Dataset data = await StoredAsync();
        (LocationWeather depot, TimeGrid grid) = (
            data.Weather.Locations.Single(location => location.Name == "Depot"),
            data.Calendar.Grid
        );
        Assert.All(
            Enumerable.Range(Sites.Calendar.StartOf(Sites.FirstDay), 24 * Period.DaysBetween(Sites.FirstDay, Start)),
            step =>
            {
                Assert.Equal(Service.Celsius(53.8, grid.StartOf(step)), depot.Recorded.TemperatureC[step], 0.051);
                Assert.Equal(OpenMeteoMock.Sunshine(grid.StartOf(step)), depot.Recorded[WeatherMeasure.Sunshine][step], 0.051);
                Assert.Equal(5, depot.Recorded[WeatherMeasure.Wind][step]);
            }
        );

        // At 08:45, yesterday's run of 02:00 is the newest that is surely out. So day 1 may serve up to 02:00, and day 2 after that.
        Assert.Equal(Period.DaysBetween(Sites.FirstDay, Start) + 2, depot.Issues.Count);
        LocalDate day = Start.PlusDays(-10);
        WeatherIssue issue = depot.Issues.Single(each =>
            each.IssuedAt == (day.PlusDays(-1) + new LocalTime(8, 45)).InUtc().ToInstant()
        );
        Assert.Equal(
            [1, 1, 1, .. Enumerable.Repeat(2, 21)],
            Enumerable
                .Range(Sites.Calendar.StartOf(day), 24)
                .Select(step =>
                    (int)
                        Math.Round(
                            (issue.Values.TemperatureC[step] - Service.Celsius(53.8, grid.StartOf(step)))
                                / OpenMeteoMock.ErrorPerDay
                        )
                )
        );
        RunRequest run = new RunConditions().Apply(
            new(Horizon.Day, [new("gbm")]),
            await Get<RunPlanner>().SurveyAsync(Analyst, PortfolioId, Token)
        );
        Assert.Equal(TargetWeather.Issued, run.TargetWeather);
    }

    [Fact]
    public async Task It_fetches_once_before_each_gate_and_keeps_each_fetch_as_an_issue()
    {
        await BeginWithAsync("Leeds");
        foreach (int days in new[] { 0, 1, 7 })
        {
            await WaitUntilAsync(Start.PlusDays(days), "08:44");
            int before = Service.Calls.Length;
            await WaitUntilAsync(Start.PlusDays(days), "08:45");
            await WaitUntilAsync(Start.PlusDays(days), "23:00");
            Assert.Single(Service.Calls[before..], call => call.Url.AbsolutePath == "/api/v1/forecast");
        }

        LocationWeather leeds = (await StoredAsync()).Weather.Locations.Single();
        Assert.Equal(Instant.FromUtc(2024, 4, 1, 7, 45), leeds.Issues[0].IssuedAt);
        Assert.Equal(
            24 * 7,
            leeds
                .Recorded.TemperatureC.Between(Sites.Calendar.StartOf(Start), Sites.Calendar.StartOf(Start) + (24 * 7))
                .CountMeasured()
        );
    }

    [Theory]
    [InlineData(100, false)]
    [InlineData(0, true)]
    public async Task It_stays_within_a_limit_that_it_knows_and_goes_on_after_one_that_it_meets(int known, bool isRefused)
    {
        (Service.CallsPerMinute, Settings.CallsPerMinute, Settings.CallsPerHour, Settings.CallsPerDay) = (
            isRefused ? 5 : 100,
            known,
            0,
            0
        );
        Guid id = await BeginWithAsync([.. Enumerable.Range(0, 6).Select(place => $"5{place}, 0")]);
        Assert.Contains("The service's limit is reached", (await ViewAsync(id)).LastRun!.Text);
        Assert.Equal(isRefused, Service.Limited > 0);

        await PassAsync(60, 60);
        Assert.Equal(isRefused, Service.Limited > 0);
        Assert.Equal(Service.Calls.Length - Service.Limited, Service.Calls.DistinctBy(call => call.Url).Count());
        Assert.All((await StoredAsync()).Weather.Locations, location =>
            Assert.Equal(Period.DaysBetween(Sites.FirstDay, Start) + 2, location.Issues.Count)
        );
        Assert.Empty(await OpenAlertsAsync());
    }

    [Fact]
    public async Task A_history_that_has_used_up_its_day_does_not_keep_the_forecast_from_the_gate()
    {
        Settings.CallsPerDay = 100;
        Guid id = await BeginWithAsync("50, 0", "51, 0", "52, 0", "53, 0");
        Assert.EndsWith("the rest follows at 00:00 UTC.", (await ViewAsync(id)).LastRun!.Text);

        await WaitUntilAsync(Start, "08:45");
        Assert.Equal(Instant.FromUtc(2024, 3, 25, 8, 45), (await StoredAsync()).Weather.Locations[3].Issues[0].IssuedAt);
    }

    [Fact]
    public void One_tenant_cannot_use_up_the_hour_and_history_leaves_room_for_forecasts()
    {
        var (limits, now) = (new CallLimits(new WeatherSettings()), new DateTime(2024, 3, 25, 8, 30, 0, DateTimeKind.Utc));
        WeatherCall Call(int tenant, double calls, int minutesAgo = 0) =>
            new()
            {
                TenantId = new Guid(tenant, 0, 0, new byte[8]),
                At = now.AddMinutes(-minutesAgo),
                Calls = calls,
            };

        Assert.Equal(
            now.AddMinutes(30),
            Assert.Throws<CallLimitException>(() => limits.RequireRoom([Call(1, 2500, 5)], Call(1, 1), isHistory: false)).Until
        );
        limits.RequireRoom([Call(1, 2500, 31)], Call(1, 1), isHistory: false);
        limits.RequireRoom([Call(1, 2000, 5), Call(2, 2000, 5)], Call(3, 1), isHistory: false);
        Assert.Throws<CallLimitException>(() =>
            limits.RequireRoom([Call(1, 2000, 5), Call(2, 2000, 5)], Call(3, 1), isHistory: true)
        );
    }

    [Fact]
    public async Task An_answer_that_is_cut_short_or_comes_from_a_proxy_is_asked_for_again()
    {
        Service.Faults.Enqueue(reply => reply with { Body = $"{reply.Body[..900]}The stream broke off." });
        Service.Faults.Enqueue(_ => new(502, "<html>Bad gateway</html>"));
        Guid id = await BeginWithAsync("53.8, -1.5");

        Assert.StartsWith("Fetched a forecast for 1 place, the records of", (await ViewAsync(id)).LastRun!.Text);
        Assert.Equal("53.8°N 1.5°W", (await StoredAsync()).Weather.Locations.Single().Name);
    }

    [Fact]
    public async Task A_plan_without_history_still_gives_forecasts_and_a_wrong_key_is_told_of_but_not_shown()
    {
        Service.HasHistoryPlan = false;
        Guid id = await BeginWithAsync("Leeds");
        await PassAsync(601);
        Assert.Contains("answered 403: The plan lacks this API.", Assert.Single(await AlertsAsync(AlertKind.FailedFeed)));
        Assert.Single((await StoredAsync()).Weather.Locations.Single().Issues);

        Settings.ApiKey = "mistyped";
        Assert.Contains("answered 400: The key (hidden) is not known.", (await TestAsync(id)).Message);
    }

    [Fact]
    public async Task Nothing_is_asked_of_a_service_that_the_operator_has_not_set_and_an_unknown_town_is_refused()
    {
        Assert.StartsWith(
            "No place named 'Atlantis' was found.",
            (await Assert.ThrowsAsync<InputException>(() => BeginWithAsync("Atlantis"))).Message
        );

        (Settings.ForecastUrl, Settings.GeocodingUrl) = ("", "");
        Assert.Equal(WeatherSettings.NotSet, (await Assert.ThrowsAsync<InputException>(() => BeginWithAsync("London"))).Message);
        Assert.Equal("America/New_York", (await Get<Towns>().FindAsync("new york", Token)).Single().TimeZone);
        Assert.Single(Service.Calls);
    }

    private async Task<Guid> BeginWithAsync(params string[] places)
    {
        await Get<PortfolioStore>().SetGateClosureAsync(Analyst, PortfolioId, new TimeOnly(10, 0), Token);
        await WaitUntilAsync(Start, "05:00");
        await UploadDaysAsync(Sites, Sites.FirstDay, Start.PlusDays(-1));
        await IdleAsync();
        Guid id = await AddAsync(ConnectionKind.Weather, new() { Places = [.. places.Select(Place.Parse)] });
        await PassAsync();
        return id;
    }
}
