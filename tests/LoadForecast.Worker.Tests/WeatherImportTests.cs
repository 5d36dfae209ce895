using System.Text;
using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Time;
using LoadForecast.Platform.Meteorology;
using LoadForecast.Platform.Meters;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Uploads;
using LoadForecast.Worker.Tests.Live;
using NodaTime;

namespace LoadForecast.Worker.Tests;

/// <summary>The readings and weather start on 8 January 2024, when London's clocks show UTC.</summary>
public class WeatherImportTests : LiveTest
{
    private static readonly Instant Start = Instant.FromUtc(2024, 1, 8, 0, 0);

    [Fact]
    public async Task Weather_that_reaches_into_the_future_does_not_override_a_newer_forecast()
    {
        Upload records = await ImportAtAsync(hour: 23, UploadKind.Weather, "timestamp,temperature_c", Rows(0, 72, "5"));
        await ImportAtAsync(hour: 30, UploadKind.WeatherForecast, "timestamp,temperature_c", Rows(48, 72, "-10"));

        LocationWeather place = Assert.Single((await ViewAsync()).Locations).Location;

        float Known(int hour) => place.Forecast(WeatherMeasure.Temperature, At(hour), Step(60), Step(61))[Step(60)];
        Assert.Equal((Step(24), 5, -10), (place.Recorded.TemperatureC.End, Known(29), Known(30)));
        Assert.Equal("Added 24 weather records and 48 forecast rows in 1 issue.", records.Outcome);
        Assert.StartsWith("It has 48 rows for the time after its upload.", records.Warning);
    }

    [Fact]
    public async Task An_archive_of_past_forecasts_is_recognised_and_every_issue_is_kept()
    {
        Clock.Now = At(500).ToDateTimeOffset();
        string rows = Rows(24, 48, $"A,{At(6)},1") + Rows(24, 48, $"A,{At(18)},2") + Rows(24, 48, $"B,{At(18)},3");
        using var file = new MemoryStream(Encoding.UTF8.GetBytes($"timestamp,city,issued_at,wind_speed_ms\n{rows}"));
        Guid id = await Get<UploadInbox>().PreviewAsync(Analyst, PortfolioId, "old.csv", file, Token);
        await IdleAsync();
        await Get<UploadReview>().ConfirmAsync(Analyst, id, Token);
        await IdleAsync();

        Upload upload = (await Get<UploadInbox>().ListAsync(Analyst, PortfolioId, Token))[0].Upload;

        Assert.Equal(
            (UploadKind.WeatherForecast, "Added a weather forecast up to 9 Jan 2024, 23:00, with 72 forecast rows in 2 issues, for 2 locations."),
            (upload.Kind, upload.Outcome)
        );
        Assert.Equal([At(18), At(6)], (await ViewAsync()).Locations[0].Location.Issues.Select(issue => issue.IssuedAt));
    }

    [Fact]
    public async Task Meters_get_their_own_locations_weather_and_those_without_one_are_told_of()
    {
        await UploadAsync(Synthetic.Hourly(48, ("a", hour => hour), ("b", hour => hour), ("c", hour => hour)).ToCsv());
        Upload weather = await ImportAtAsync(50, UploadKind.Weather, "timestamp,location,temperature_c", Rows(0, 48, "A,2") + Rows(0, 48, "B,8"));
        Upload attributes = await ImportAtAsync(51, UploadKind.Attributes, "meter_id,location", "a,a\nb,Z");

        async Task<(string?, float)> WeatherOfAsync(string id) =>
            await Get<MeterStore>().GetAsync(Analyst, PortfolioId, id, Token) is var meter ? (meter.Location, meter.Celsius[Step(5)]) : default;
        Assert.Contains("stands in for 3 meters", weather.Warning);
        Assert.Contains("for 2 meters, such as 'b'. The weather has no location 'Z'.", attributes.Warning);
        Assert.Equal((("A", 2f), ((string?)null, 5f)), (await WeatherOfAsync("a"), await WeatherOfAsync("c")));
        Assert.Equal(
            [
                "A forecast of the whole of tomorrow is missing for all 2 locations.",
                "There is no weather for 'Z', named by 1 meter.",
                "No location is known for 1 meter, such as 'c'.",
            ],
            (await ViewAsync()).Missing.Select(missing => missing.Problem)
        );
    }

    [Fact]
    public async Task What_forecasts_lack_follows_the_clock_and_the_uploads()
    {
        await UploadAsync(Synthetic.Hourly(24, ("a", hour => hour)).ToCsv());
        await ImportAtAsync(24, UploadKind.Weather, "timestamp,wind_speed_ms,solar_wm2", Rows(0, 24, "3,100"));
        await ImportAtAsync(30, UploadKind.WeatherForecast, "timestamp,wind_speed_ms", Rows(30, 100, "4"));

        async Task<MissingKind[]> MissingAtAsync(int hour)
        {
            Clock.Now = At(hour).ToDateTimeOffset();
            return [.. (await ViewAsync()).Missing.Select(missing => missing.Kind)];
        }

        Assert.Equal(1, (await Get<MeterStore>().SummaryAsync(Analyst, PortfolioId, Token)).Summary!.WeatherShare);
        Assert.Equal([MissingKind.ForecastMeasure], await MissingAtAsync(66));
        Assert.Equal([MissingKind.RecentForecast, MissingKind.ForecastMeasure], await MissingAtAsync(67));
        Assert.Equal([MissingKind.Forecast], await MissingAtAsync(72));
        await ImportAtAsync(73, UploadKind.WeatherForecast, "timestamp,wind_speed_ms,solar_wm2", Rows(73, 120, "4,90"));
        Assert.Empty(await MissingAtAsync(74));
        await Assert.ThrowsAsync<NotFoundException>(() => Get<WeatherStore>().GetAsync(Rival, PortfolioId, Token));
    }

    private static Instant At(int hour) => Start + Duration.FromHours(hour);

    private static int Step(int hour) => new TimeGrid(60).StepAt(At(hour));

    private static string Rows(int first, int end, string cells) =>
        string.Concat(Enumerable.Range(first, end - first).Select(hour => $"{At(hour)},{cells}\n"));

    private Task<WeatherView> ViewAsync() => Get<WeatherStore>().GetAsync(Analyst, PortfolioId, Token);

    private async Task<Upload> ImportAtAsync(int hour, UploadKind kind, string header, string rows)
    {
        await IdleAsync();
        Clock.Now = At(hour).ToDateTimeOffset();
        Guid id = await UploadAsync($"{header}\n{rows}", kind);
        await IdleAsync();
        return (await Get<UploadInbox>().ListAsync(Analyst, PortfolioId, Token)).Single(view => view.Upload.Id == id).Upload;
    }
}
