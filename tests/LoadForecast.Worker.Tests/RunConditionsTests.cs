using LoadForecast.Core;
using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Views;
using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.Runs;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Uploads;
using LoadForecast.Worker.Tests.Live;
using Microsoft.EntityFrameworkCore;
using NodaTime;

namespace LoadForecast.Worker.Tests;

/// <summary>What a new run takes from its portfolio: the issue time, the data delay and the weather.</summary>
public class RunConditionsTests : LiveTest
{
    private static readonly TimeOnly Ten = new(10, 0);
    private static readonly LocalDate Monday = Synthetic.Monday;
    private static readonly RunRequest DayAhead = new(Horizon.Day, [new("vanilla")]);

    [Theory]
    [InlineData(8, 24)]
    [InlineData(14, 48)]
    public async Task The_delay_is_what_daily_uploads_show_until_they_are_undone(int uploadHour, double delay)
    {
        Dataset homes = Synthetic.Homes(count: 5, days: 14);
        async Task UploadOnAsync(int day, int hour, Dataset data, int from, int to)
        {
            Clock.Now = Midnight(Monday.PlusDays(day)).AddHours(hour);
            await UploadDaysAsync(data, Monday.PlusDays(from), Monday.PlusDays(to));
            await IdleAsync();
        }

        await UploadOnAsync(10, uploadHour, homes, from: 0, to: 9);
        await UploadOnAsync(11, uploadHour, homes, from: 10, to: 10);

        // One meter's early readings, and then a correction of all, are no regular uploads.
        await UploadOnAsync(12, 1, homes.WithMeters(homes.Meters.Take(1)), from: 11, to: 11);
        await UploadOnAsync(
            12,
            2,
            homes.WithMeters(homes.Meters.Select(meter => meter.Changed((_, kwh) => 2 * kwh))),
            from: 10,
            to: 10
        );
        Assert.Equal((false, 24), await ObservedAsync());

        await UploadOnAsync(12, uploadHour, homes, from: 11, to: 11);
        Assert.Equal((true, delay), await ObservedAsync());

        await using PlatformDb db = Open();
        Upload latest = await db.Uploads.OrderByDescending(upload => upload.CreatedAt).FirstAsync(Token);
        await Get<DataHistory>().UndoAsync(Analyst, latest.Id, Token);
        await IdleAsync();
        Assert.Equal((false, 24), await ObservedAsync());
    }

    [Fact]
    public void Old_history_and_one_late_day_do_not_set_the_delay_and_hours_go_by_the_age_at_each_origin()
    {
        static Instant At(double hours) => Monday.AtMidnight().InUtc().ToInstant() + Duration.FromHours(hours);
        static ReadingArrivals Of(int count, Func<int, (double At, double Until)> upload) =>
            new(
                Enumerable.Range(0, count).Select(upload).Select(each => new Arrival(At(each.At), At(each.Until))),
                DateTimeZone.Utc
            );
        ReadingArrivals history = Of(5, day => (24 * day, 24 * ((30 * day) - 400))),
            onceLate = Of(7, day => ((24 * day) + (day == 3 ? 16 : 8), 24 * day)),
            hourly = Of(96, hour => (hour + 0.25, hour));

        Assert.Equal((false, 24), (history.AreKnown, history.DelayHours(Horizon.Day, Ten)));
        Assert.Equal(24, onceLate.DelayHours(Horizon.Day, Ten));
        Assert.Equal(48, onceLate.DelayHours(Horizon.Day, new TimeOnly(7, 0)));

        // At 10:00, the upload of 09:15 has brought the readings up to 09:00.
        Assert.Equal((15, 1), (hourly.DelayHours(Horizon.Day, Ten), hourly.DelayHours(Horizon.Hours(4), null)));
    }

    [Fact]
    public async Task What_is_left_out_comes_from_the_portfolio_once_it_has_a_gate_closure()
    {
        await UploadAsync(Synthetic.Homes(count: 1, days: 20).ToCsv());
        async Task<(TimeOnly?, double)> TimingAsync(RunConditions conditions, string horizon = "day")
        {
            RunRequest run = conditions.Apply(DayAhead with { Horizon = Horizon.Parse(horizon) }, await SurveyAsync());
            return (run.IssueTime, run.DelayHours);
        }

        Assert.Equal((null, 0), await TimingAsync(new()));
        Assert.Equal((Ten, 24), await TimingAsync(new(IssueTime: Ten)));
        await Assert.ThrowsAsync<InputException>(() => TimingAsync(new(NamedConditions.GateClosure)));

        await Get<PortfolioStore>().SetGateClosureAsync(Analyst, PortfolioId, Ten.AddHours(2), Token);

        Assert.Equal((Ten.AddHours(2), 24), await TimingAsync(new(), "7d"));
        Assert.Equal((Ten, 0), await TimingAsync(new(IssueTime: Ten, DelayHours: 0)));
        Assert.Equal((null, 24), await TimingAsync(new(), "4h"));
        Assert.Equal((null, 0), await TimingAsync(new(NamedConditions.Papers)));
    }

    [Theory]
    [InlineData(40, 28, TargetWeather.Issued)]
    [InlineData(16, 16, TargetWeather.Issued)]
    [InlineData(13, 28, TargetWeather.Recorded)]
    public async Task The_default_test_is_on_the_last_weeks_if_they_have_weather_forecasts(
        int covered,
        int testDays,
        TargetWeather weather
    )
    {
        // The weather is wind alone, and each day's is forecast at 06:00 on the day before.
        const int Days = 140;
        static string Time(int hour) => $"{Monday.ToDateTimeUnspecified().AddHours(hour):s}Z";
        int[] hours = [.. Enumerable.Range(0, 24 * Days)];
        Clock.Now = Midnight(Monday.PlusDays(Days + 1));
        await UploadAsync(Synthetic.Hourly((24 * Days) - 1, ("a", hour => hour % 5)).ToCsv());
        await UploadAsync(
            $"timestamp,wind_speed_ms\n{string.Concat(hours.Select(hour => $"{Time(hour)},{hour % 7}\n"))}",
            UploadKind.Weather
        );
        await UploadAsync(
            "issued_at,timestamp,wind_speed_ms\n"
                + string.Concat(hours[^(24 * covered)..].Select(hour => $"{Time(hour - (hour % 24) - 18)},{Time(hour)},3\n")),
            UploadKind.WeatherForecast
        );
        RunInputs inputs = await SurveyAsync();

        RunRequest atGate = new RunConditions(IssueTime: Ten).Apply(DayAhead, inputs),
            tooEarly = new RunConditions(IssueTime: new(5, 0)).Apply(DayAhead, inputs),
            papers = new RunConditions(NamedConditions.Papers).Apply(DayAhead, inputs);

        RunPreview preview = inputs.Preview(atGate);
        Assert.Equal((testDays, weather), (preview.Split.TestDays, atGate.TargetWeather));
        Assert.Empty(preview.Warnings);
        Assert.Equal(TargetWeather.Recorded, tooEarly.TargetWeather);
        Assert.Equal((28, TargetWeather.Recorded), (inputs.Preview(papers).Split.TestDays, papers.TargetWeather));
        Assert.Contains("issued for only 0%", inputs.Preview(tooEarly with { TargetWeather = TargetWeather.Issued }).Warnings[0]);
    }

    private async Task<RunInputs> SurveyAsync()
    {
        await IdleAsync();
        return await Get<RunPlanner>().SurveyAsync(Analyst, PortfolioId, Token);
    }

    private async Task<(bool, double)> ObservedAsync()
    {
        RunInputs inputs = await SurveyAsync();
        return (inputs.Arrivals.AreKnown, new RunConditions(IssueTime: Ten).Apply(DayAhead, inputs).DelayHours);
    }
}
