using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Views;
using NodaTime;

namespace LoadForecast.Core.Tests.Views;

public class AsOfTests
{
    private static readonly ForecastSpec Gate = new(Horizon.Day, DelayHours: 24, new TimeOnly(10, 0));
    private static readonly Dataset Plain = Synthetic.Hourly(24 * 10, ("a", _ => 1));

    // Hours count from the midnight before the issue, which is at hour 10. The span is hours 24 to 47.
    private static readonly int Today = Plain.End - 48;

    [Fact]
    public void The_records_come_first_then_the_newest_forecast_issued_by_then_and_then_the_climate()
    {
        Dataset data = Plain.WithWeather([
            .. Hours(-24 * 8, 47, 0),
            .. Hours(0, 40, 1, issued: -5),
            .. Hours(6, 30, 2, issued: 10),
            .. Hours(0, 47, 3, issued: 11),
        ]);

        AsOf view = View(data, TargetWeather.Issued);

        Assert.Equal([0, 2, 2, 1, 1], Celsius(view, data, 10, 11, 30, 31, 40));

        // The forecasts' last day has 14 hours at 2 and 10 at 1, and that spell fades over 3.5 days from its middle.
        Assert.Equal(38.0 / 24 * Math.Exp(-0.5 / 3.5), Celsius(view, data, 41).Single(), 0.001);
        Assert.Equal([0, 0], Celsius(View(data, TargetWeather.Climate), data, 11, 30));
        Assert.Equal(At(10).ToDateTimeUtc(), WeatherUse.Of(view, data.Meters, [WeatherMeasure.Temperature]).IssuedAt);
        Assert.Equal([WeatherMeasure.Temperature], WeatherUse.Of(view, data.Meters, [WeatherMeasure.Temperature]).FromClimate);
    }

    [Fact]
    public void No_value_is_interpolated_towards_a_record_from_after_the_issue()
    {
        Dataset data = Plain.WithWeather(Enumerable.Range(-64, 80).Select(i => new WeatherRecord(At(3 * i), i > 3 ? 40 : 10)));

        Assert.Equal([10, 10, 10], Celsius(View(data, TargetWeather.Issued), data, 9, 10, 11));
        Assert.Equal([10, 20, 30], Celsius(View(data, TargetWeather.Recorded), data, 9, 10, 11));
    }

    [Fact]
    public void A_days_mean_is_known_only_once_the_day_is_over()
    {
        Dataset data = Plain.WithWeather(
            Enumerable.Range(-8, 10).Select(day => new WeatherRecord(At(24 * day), day < 0 ? 10 : 40) { IsWholeDay = true })
        );

        Assert.Equal([10, 10], Celsius(View(data, TargetWeather.Issued), data, -1, 5));
    }

    [Fact]
    public void The_climate_fades_from_last_week_into_earlier_years()
    {
        Dataset data = Plain.WithWeather(
            Hours(-24 * 400, 9, 0).Select(row => row with { TemperatureC = row.Time < At(-24 * 30) ? 20 : 0 })
        );
        var spec = Gate with { Horizon = Horizon.Days(60) };

        float[] celsius = Celsius(
            AsOf.Issue(data, spec, spec.OriginAt(Today + 24, data.Calendar), TargetWeather.Climate),
            data,
            10 + (7 * 24),
            59 * 24
        );

        Assert.Equal(20 * (1 - Math.Exp(-1)), celsius[0], 1e-3);
        Assert.Equal(20, celsius[1], 0.01);
    }

    // Readings end so many hours before the cut-off that is due.
    [Theory]
    [InlineData("day", 0, 0)]
    [InlineData("day", 6, 0)]
    [InlineData("day", 7, 24)]
    [InlineData("7d", 49, 48)]
    [InlineData("4h", 7, 7)]
    public void Late_readings_move_the_cut_off_back(string horizon, int missing, int late)
    {
        (Dataset data, var spec) = (
            Plain.Between(Plain.First, Today - missing),
            new ForecastSpec(Horizon.Parse(horizon), DelayHours: 24)
        );

        Origin origin = AsOf.Issue(data, spec, spec.OriginAt(Today + 24, data.Calendar), TargetWeather.Issued).Origin;

        Assert.Equal((Today - late, Today), (origin.Cutoff, origin.DueCutoff));
    }

    // The clocks go forward on 14 March.
    [Theory]
    [InlineData(13, 0, "2021-03-12T16:00:00Z", "2021-03-12T16:00:00Z")]
    [InlineData(13, 24, "2021-03-12T16:00:00Z", "2021-03-12T06:00:00Z")]
    [InlineData(15, 0, "2021-03-14T15:00:00Z", "2021-03-14T15:00:00Z")]
    [InlineData(15, 2, "2021-03-14T15:00:00Z", "2021-03-14T15:00:00Z")]
    public void The_issue_is_by_the_local_clock_and_the_cut_off_never_after_it(int day, double delay, string issue, string cutoff)
    {
        (var calendar, var spec) = (
            new LocalCalendar(new TimeGrid(60), TimeZones.Named("America/Chicago"), [], 0, 0),
            new ForecastSpec(Horizon.Day, delay, new TimeOnly(10, 0))
        );
        int start = calendar.StartOf(new LocalDate(2021, 3, day));

        Assert.Equal(
            (issue, cutoff),
            ($"{spec.IssuedAt(start, calendar)}", $"{calendar.Grid.StartOf(spec.OriginAt(start, calendar).Cutoff)}")
        );
    }

    [Theory]
    [InlineData("1d", "day")]
    [InlineData(" 7D ", "7d")]
    [InlineData("36 h", "36h")]
    [InlineData("Next", "next")]
    [InlineData("0h", null)]
    [InlineData("-1d", null)]
    [InlineData("1.5h", null)]
    [InlineData("93d", null)]
    [InlineData("99999999999h", null)]
    [InlineData("d", null)]
    public void A_horizon_is_read_as_it_is_typed(string text, string? horizon) =>
        Assert.Equal(horizon, Horizon.TryParse(text)?.ToString());

    private static Instant At(int hour) => Plain.Calendar.Grid.StartOf(Today + hour);

    private static IEnumerable<WeatherRecord> Hours(int from, int to, float celsius, int? issued = null) =>
        Enumerable
            .Range(from, to - from + 1)
            .Select(hour => new WeatherRecord(At(hour), celsius) { IssuedAt = issued is { } at ? At(at) : null });

    private static AsOf View(Dataset data, TargetWeather weather) =>
        AsOf.Issue(data, Gate, Gate.OriginAt(Today + 24, data.Calendar), weather);

    private static float[] Celsius(AsOf view, Dataset data, params int[] hours) =>
        [.. hours.Select(hour => view.History(data.Meters[0]).WeatherAt(WeatherMeasure.Temperature, Today + hour))];
}
