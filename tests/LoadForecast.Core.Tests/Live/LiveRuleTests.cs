using LoadForecast.Core.Time;
using LoadForecast.Evaluation.Monitoring;
using LoadForecast.Forecasting.Contract;
using NodaTime;

namespace LoadForecast.Core.Tests.Live;

public class LiveRuleTests
{
    [Theory]
    [InlineData("Europe/London", 1, 30)]
    [InlineData("Australia/Lord_Howe", 2, 15)]
    [InlineData("America/Santiago", 0, 0)]
    [InlineData("America/Santiago", 23, 30)]
    public void A_schedule_has_one_time_on_each_day_of_a_year(string zoneId, int hour, int minute)
    {
        DateTimeZone zone = DateTimeZoneProviders.Tzdb[zoneId];
        var first = new LocalDate(2024, 1, 1);
        Instant now = first.AtStartOfDayInZone(zone).ToInstant() - Duration.Epsilon;

        LocalDate[] days =
        [
            .. Enumerable
                .Range(0, 366)
                .Select(_ => (now = DailySchedule.NextAfter(now, new LocalTime(hour, minute), zone)).InZone(zone).Date),
        ];

        Assert.Equal(Enumerable.Range(0, 366).Select(first.PlusDays), days);
    }

    [Theory]
    [InlineData(4, false, 2, -3, 1, 4, -2, 0, 3)]
    [InlineData(4, true, 2, -3, 1, -23, -20, -12, -6)]
    [InlineData(4, false, 2, -3, 1, 400, -2, 1, 3)]
    [InlineData(4, false, 25, -25, 25, -25, 25, -25, 25)]
    [InlineData(15, false, 2, -3, 1, -23, -20, -12, -6)]
    [InlineData(4, false, -23, -20, -12, 1, -2, 3, 0, 1, -1, 2)]
    public void Drift_is_a_recent_run_of_days_beyond_what_is_usual(double usual, bool isDrift, params int[] biases)
    {
        LiveDay[] days = DaysWith(biases);

        Assert.Equal(isDrift, Drift.Find(days, usual) is not null);
        Assert.Null(Drift.Find([.. days.Select(day => day with { Measured = 0.1 })], usual));
    }

    [Theory]
    [InlineData(
        "From 29 Jan to 31 Jan 2024, the total was forecast 9% too low on average, against 15% too high in the week before.",
        -11,
        -10,
        -6
    )]
    [InlineData(null, 11, 10, 9)]
    [InlineData(null, 15, -100, 14)]
    public void A_step_is_found_even_if_it_lessens_a_standing_bias(string? message, params int[] latest) =>
        Assert.Equal(
            message,
            Drift
                .Find(DaysWith([.. Enumerable.Range(0, 21).Select(day => 12 + (3 * day % 7)), .. latest]), inBacktest: 5)
                ?.ToString()
        );

    [Theory]
    [InlineData(0, 0, 8)]
    [InlineData(5, 0, 9)]
    [InlineData(0, 24, 9)]
    [InlineData(0, 36, 10)]
    public void A_trial_starts_on_the_first_day_whose_cut_off_lies_after_the_training(int hour, double delay, int day) =>
        Assert.Equal(
            new LocalDate(2024, 1, day),
            Trial.FirstDay(Instant.FromUtc(2024, 1, 8, hour, 0), new ForecastSpec(Horizon.Day, delay), DateTimeZone.Utc)
        );

    private static LiveDay[] DaysWith(int[] biases) =>
        [
            .. biases.Select(
                (bias, day) => new LiveDay(Synthetic.Monday.PlusDays(day), default, new LiveError(48, 100, bias, 0, 0, 0), 1)
            ),
        ];
}
