using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Readings;
using NodaTime;

namespace LoadForecast.Core.Tests.Readings;

public class LocationTests
{
    private static readonly Dataset Plain = Synthetic.Hourly(48, ("a", _ => 1));

    [Theory]
    [InlineData("location=Houston", 30)]
    [InlineData("location=houston latitude=32.8 longitude=-96.8", 30)]
    [InlineData("latitude=30,3 longitude=-94,1", 30)]
    [InlineData("location=Plano lat=33.0 lon=-96.7", 10)]
    [InlineData("location=Plano", 20)]
    [InlineData("latitude=95 longitude=0", 20)]
    public void A_meter_gets_the_weather_that_it_names_or_else_the_nearest_or_else_the_mean(string attributes, float celsius)
    {
        // Houston's weather says where it is. Dallas lies where its other meter does.
        Dataset data = Plain
            .WithMeters([With("a", attributes), With("b", "location=Dallas latitude=32.78 longitude=-96.80")])
            .WithWeather([
                .. Rows("Houston", 30).Select(row => row with { Coordinates = new(29.76, -95.37) }),
                .. Rows("Dallas", 10),
            ]);

        Assert.Equal(celsius, data.Meters[0].Weather!.Recorded.TemperatureC.Mean());
        Assert.Equal(celsius == 20, data.LocationWarning is not null);
        Assert.Same(data.Meters[0].Weather, data.With([data.Meters[0]]).Meters[0].Weather);
    }

    // The great circle from Paris to London is 343.6 km.
    [Fact]
    public void Distances_are_along_the_globe() =>
        Assert.Equal(343.6, new Coordinates(48.8566, 2.3522).KilometresTo(new(51.5074, -0.1278)), 0.5);

    [Fact]
    public void Weather_without_a_location_fills_in_for_what_a_location_lacks()
    {
        Weather weather = Plain
            .WithWeather([.. Rows("Houston", 30).Skip(24), .. Rows("", 5).Select(row => row with { WindSpeedMs = 7 })])
            .Weather.Locations.Single()
            .Recorded;

        Assert.Equal(
            (5, 30, 7),
            (
                weather.TemperatureC[Plain.First + 23],
                weather.TemperatureC[Plain.First + 24],
                weather.WindSpeedMs[Plain.First + 30]
            )
        );
    }

    [Fact]
    public void A_later_file_revises_only_the_measures_that_it_has()
    {
        Weather weather = Plain
            .WithWeather([
                .. Rows("", 5).Select(row => row with { WindSpeedMs = 1 }),
                .. Rows("", 0).Select(row => row with { TemperatureC = float.NaN, WindSpeedMs = 7 }),
            ])
            .Weather.Recorded;

        Assert.Equal((5, 7), (weather.TemperatureC.Mean(), weather.WindSpeedMs.Mean()));
    }

    [Theory]
    [InlineData(9, false, null, null)]
    [InlineData(11, false, null, 10)]
    [InlineData(9, true, null, 10)]
    [InlineData(11, false, 4, 4)]
    [InlineData(11, true, 12, 10)]
    public void A_row_later_than_its_upload_is_a_forecast_whatever_its_file_was_called(
        int hour,
        bool asForecast,
        int? stated,
        int? issued
    )
    {
        static Instant? At(int? hour) => hour is { } known ? Instant.FromUtc(2024, 1, 8, known, 0) : null;

        Assert.Equal(
            At(issued),
            new WeatherRecord(At(hour)!.Value, 5) { IssuedAt = At(stated) }
                .ReceivedAt(At(10)!.Value, asForecast, DateTimeZone.Utc)
                .IssuedAt
        );
    }

    private static Meter With(string id, string attributes) =>
        Plain.Meters[0] with
        {
            Id = id,
            Attributes = Synthetic.Settings(attributes),
        };

    private static IEnumerable<WeatherRecord> Rows(string location, float celsius) =>
        new Weather(Synthetic.Series(Plain.First, 48, _ => celsius)).Records(Plain.Calendar.Grid, location);
}
