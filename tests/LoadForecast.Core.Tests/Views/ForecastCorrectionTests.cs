using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using NodaTime;

namespace LoadForecast.Core.Tests.Views;

public class ForecastCorrectionTests
{
    private const int First = 24 * 20_000;

    private static readonly TimeGrid Grid = new(60);

    [Fact]
    public void A_bias_by_lead_and_time_of_day_is_taken_out_as_forecasts_meet_records()
    {
        // Afternoons are forecast a degree too warm for each day of lead.
        LocationWeather town = Town((lead, hour) => hour % 24 >= 12 ? lead : 0);

        Assert.Equal([10, 10, 10, 11, 10, 12], Forecast(town, day: 3));
        Assert.Equal([10, 10, 10, 10, 10, 10], Forecast(town, day: 20));
        Assert.Equal(
            12,
            town.AsIssued(WeatherMeasure.Temperature, Grid.StartOf(First + (24 * 20)), First, int.MaxValue)[
                First + (24 * 22) + 18
            ]
        );
    }

    [Fact]
    public void Errors_without_a_pattern_are_left_alone()
    {
        LocationWeather town = Town((lead, hour) => ((hour / 24) + lead) % 2 == 0 ? 2 : -2);

        Assert.Equal([12, 12, 12, 12, 12, 12], Forecast(town, day: 20));
    }

    [Fact]
    public void Records_from_after_an_issue_do_not_correct_it()
    {
        LocationWeather town = Town((_, _) => 1, recorded: hour => hour > 24 * 20 ? 30 : 10);

        Assert.Equal([10, 10, 10, 10, 10, 10], Forecast(town, day: 20));
    }

    [Theory]
    [InlineData(true, 8.5, 10)]
    [InlineData(false, 0, 3)]
    public void Far_days_are_drawn_to_the_usual_weather_as_far_as_such_forecasts_have_missed(
        bool cameTrue,
        double least,
        double most
    )
    {
        // Every other day is forecast at 20 degrees, and the others at 0. The records follow that, or stay at 10.
        static float Swing(int hour) => hour / 24 % 2 == 0 ? 10 : -10;
        LocationWeather town = Town(
            (_, hour) => Swing(hour),
            hour => 10 + (cameTrue ? Swing(hour) : 0),
            days: 60,
            hoursAhead: 24 * 7
        );

        Series known = town.Forecast(WeatherMeasure.Temperature, Grid.StartOf(First + (24 * 50)), First, int.MaxValue);

        Assert.Equal(20, known[First + (24 * 52)]);
        Assert.InRange(known[First + (24 * 56)] - 10, least, most);
    }

    // At 06:00 and 18:00 on the three days of that day's issue.
    private static float[] Forecast(LocationWeather town, int day)
    {
        int start = First + (24 * day);
        Series known = town.Forecast(WeatherMeasure.Temperature, Grid.StartOf(start), start, start + 72);
        return [.. Enumerable.Range(0, 6).Select(half => known[start + 6 + (12 * half)])];
    }

    private static LocationWeather Town(
        Func<int, int, float> error,
        Func<int, float>? recorded = null,
        int days = 30,
        int hoursAhead = 72
    ) =>
        new WeatherArchive(
            [
                .. Enumerable
                    .Range(0, 24 * days)
                    .Select(hour => new WeatherRecord(Grid.StartOf(First + hour), recorded?.Invoke(hour) ?? 10)),
                .. from day in Enumerable.Range(0, days)
                from hour in Enumerable.Range(24 * day, hoursAhead)
                select new WeatherRecord(Grid.StartOf(First + hour), 10 + error((hour / 24) - day, hour))
                {
                    IssuedAt = Grid.StartOf(First + (24 * day)),
                },
            ],
            Grid,
            DateTimeZone.Utc
        ).Locations[0];
}
