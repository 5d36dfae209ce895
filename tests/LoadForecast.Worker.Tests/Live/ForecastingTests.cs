using System.Text;
using LoadForecast.Core;
using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Evaluation.Monitoring;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Predictions;
using LoadForecast.Platform.Erasures;
using LoadForecast.Platform.Forecasts;
using LoadForecast.Platform.Monitoring;
using LoadForecast.Platform.Registry;
using LoadForecast.Platform.Runs;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using LoadForecast.Platform.Uploads;
using NodaTime;

namespace LoadForecast.Worker.Tests.Live;

public class ForecastingTests : SmallLiveTest
{
    private LiveForecasts Forecasts => Get<LiveForecasts>();

    [Fact]
    public async Task A_schedule_fires_once_a_day_over_a_clock_change_and_once_for_all_that_it_missed()
    {
        await PromoteAsync((await BeginAsync("last-week"))[0]);
        await ConfigureAsync(new LiveSettings { ForecastAt = new TimeOnly(1, 30), StaleAfterDays = 30 });

        // On 31 March there is no 01:30.
        foreach (int day in new[] { 5, 6, 7 })
        {
            foreach (string time in new[] { "00:30", "02:15", "02:45", "23:00" })
            {
                await WaitUntilAsync(Start.PlusDays(day), time);
            }

            await RestartAsync();
        }

        await WaitUntilAsync(Start.PlusDays(12), "12:00");

        await using var db = Open();
        Assert.Equal(
            ["03-30 00:30", "03-30 02:15", "03-31 02:45", "04-01 02:15", "04-06 12:00"],
            db.ForecastOrders.Where(order => order.Reason == ForecastReason.Schedule)
                .OrderBy(order => order.CreatedAt)
                .AsEnumerable()
                .Select(order => $"{Instant.FromDateTimeUtc(order.CreatedAt).InZone(London):MM-dd HH:mm}")
        );
        Assert.Equal(
            [1, 6, 7, 8, 13],
            (await IssuedAsync()).Select(forecast => (int)Math.Round((forecast.Origin - Midnight(Start)).TotalDays))
        );
    }

    [Fact]
    public async Task Late_readings_raise_an_alert_until_they_come_and_each_forecast_says_how_old_they_were()
    {
        await PromoteAsync((await BeginAsync("last-week"))[0]);

        await WaitUntilAsync(Start.PlusDays(2), "07:00");
        Assert.Empty(await OpenAlertsAsync());
        await WaitUntilAsync(Start.PlusDays(3), "07:00");
        Assert.Equal([AlertKind.StaleData], await OpenAlertsAsync());
        await CatchUpAsync(4);

        Assert.Empty(await OpenAlertsAsync());
        Assert.Equal([1, 3, 4, 1], (await IssuedAsync()).Select(forecast => (forecast.Origin - forecast.ReadingsEnd).Days));
    }

    [Fact]
    public async Task Newer_readings_that_are_still_late_move_the_date_in_the_same_alert()
    {
        await PromoteAsync((await BeginAsync("last-week"))[0]);
        await WaitUntilAsync(Start.PlusDays(7), "07:00");
        Alert before = Assert.Single(await Get<LiveMonitor>().OpenAlertsAsync(Analyst, Token));

        await UploadDaysAsync(Sites, Start, Start.PlusDays(1));
        await SettleAsync();

        Alert after = Assert.Single(await Get<LiveMonitor>().OpenAlertsAsync(Analyst, Token));
        Assert.Contains("readings end on 24 Mar 2024.", before.Message);
        Assert.Contains("readings end on 26 Mar 2024.", after.Message);
        Assert.Equal(before.Id, after.Id);
    }

    [Fact]
    public async Task Newer_data_gives_a_newer_forecast_with_new_meters_and_the_earlier_one_stays_as_it_was()
    {
        await PromoteAsync((await BeginAsync("last-week"))[0]);
        Guid first = (await IssuedAsync())[0].Id;
        string before = await DownloadAsync(first);

        await WaitUntilAsync(Start, "09:00");
        await UploadDaysAsync(Sites.WithMeters([Sites.Meters[0] with { Id = "=new" }]), Start.PlusDays(-2), Start.PlusDays(-1));
        await SettleAsync();

        List<IssuedForecast> issued = await IssuedAsync();
        Assert.Equal(
            [(ForecastReason.NewChampion, 4), (ForecastReason.Upload, 5)],
            issued.Select(each => (each.Reason, ForecastFacts.Load(each.Facts).Meters))
        );
        Assert.Equal(before, await DownloadAsync(first));
        Assert.StartsWith("meter_id,origin,timestamp,forecast,p05,p10,p25,p50,p75,p90,p95,", before);
        Assert.EndsWith(",issued_at,channel,unit", before.Split('\n')[0]);
        Assert.EndsWith(",import,kWh", before.Split('\n')[1]);
        Assert.Equal(
            24,
            (await DownloadAsync(issued[1].Id))
                .Split('\n')
                .Count(line => line.StartsWith("'=new,2024-03-26T00:00:00Z,", StringComparison.Ordinal))
        );
        Assert.Equal(issued[1].Id, await Forecasts.CurrentAsync(Analyst, issued[0].DeploymentId, Token));
    }

    [Fact]
    public async Task A_revision_scores_the_day_again_and_an_undo_takes_that_back()
    {
        await PromoteAsync((await BeginAsync("last-week"))[0]);
        await CatchUpAsync(2);
        async Task<LiveError> ScoreAsync() =>
            Assert.Single((await Get<LiveMonitor>().GetAsync(Analyst, (await LiveAsync()).Deployment.Id, 30, Token)).Days).Meters;
        (LiveError first, LocalDate day) = (await ScoreAsync(), Start.PlusDays(1));

        await WaitUntilAsync(Start.PlusDays(2), "09:00");
        await UploadDaysAsync(Sites.WithMeters(Sites.Meters.Select(meter => meter.Changed((_, kwh) => 2 * kwh))), day, day);
        await SettleAsync();
        LiveError revised = await ScoreAsync();
        await Get<DataHistory>()
            .UndoAsync(Analyst, (await Get<UploadInbox>().ListAsync(Analyst, PortfolioId, Token))[0].Upload.Id, Token);
        await SettleAsync();

        // last-week repeats the readings of seven days before.
        (int from, int week) = (Sites.Calendar.StartOf(day), 7 * 24);
        double absolute = Sites.Meters.Sum(meter =>
            meter
                .Load.Between(from, from + 24)
                .Measured()
                .Sum(reading => Math.Abs(reading.Value - meter.Load[reading.Step - week]))
        );
        Assert.Equal(absolute, first.Absolute, 1e-2);
        Assert.Equal(2 * first.Energy, revised.Energy, 1e-2);
        Assert.Equal(first, await ScoreAsync());
    }

    [Fact]
    public async Task A_weather_forecast_is_told_by_its_times_and_without_one_the_usual_weather_stands_in()
    {
        await WaitUntilAsync(Start, "04:00");
        await UploadAsync(Weather(Sites.FirstDay, Start.PlusDays(-1)), UploadKind.Weather);
        await PromoteAsync((await BeginAsync("vanilla"))[0]);

        using var file = new MemoryStream(Encoding.UTF8.GetBytes(Weather(Start, Start.PlusDays(1), warmer: 9)));
        Guid upload = await Get<UploadInbox>().PreviewAsync(Analyst, PortfolioId, "outlook.csv", file, Token);
        await IdleAsync();
        await Get<UploadReview>().ConfirmAsync(Analyst, upload, Token);
        await SettleAsync();

        ForecastView[] views = await Task.WhenAll(
            (await IssuedAsync()).Select(forecast => Forecasts.GetAsync(Analyst, forecast.Id, Token))
        );
        Assert.Equal([WeatherSource.Usual, WeatherSource.Forecast], views.Select(view => view.Facts.Weather));
        Assert.Equal(Sites.Weather.Recorded.TemperatureC[views[1].First] + 9, views[1].Facts.Celsius[0], 1e-3);
        Assert.NotEqual(views[0].Totals[0].Forecast.Values.Mean(), views[1].Totals[0].Forecast.Values.Mean());
    }

    [Fact]
    public async Task Today_can_be_forecast_on_the_day_of_a_promotion_and_uses_todays_weather_forecast()
    {
        await WaitUntilAsync(Start, "04:00");
        await UploadAsync(Weather(Sites.FirstDay, Start.PlusDays(-1)), UploadKind.Weather);
        ModelVersion version = (await BeginAsync(new ForecastSpec(Horizon.Day, 24, new(10, 0)), "vanilla"))[0];
        await WaitUntilAsync(Start, "09:00");
        await UploadAsync(Sites.Between(Sites.Calendar.StartOf(Start), Sites.Calendar.StartOf(Start) + 8).ToCsv());
        await UploadAsync(Weather(Start, Start, warmer: 9), UploadKind.WeatherForecast);
        await IdleAsync();
        await PromoteAsync(version);

        Guid id = await Forecasts.OrderAsync(Analyst, (await LiveAsync()).Deployment.Id, Start, Token);
        await SettleAsync();

        ForecastView today = await Forecasts.GetAsync(Analyst, id, Token);
        Assert.Equal(Midnight(Start), today.Line.Forecast.Origin);
        Assert.Equal(Midnight(Start).AddHours(9), today.Facts.WeatherUse!.IssuedAt);
        Assert.Equal(Sites.Weather.Recorded.TemperatureC[today.First + 15] + 9, today.Facts.Celsius[15], 1e-3);
        Assert.Empty(today.Facts.Fallbacks);
    }

    [Theory]
    [InlineData("week-mean", WeatherSource.None, "")]
    [InlineData("vanilla", WeatherSource.Forecast, "temperature")]
    public async Task A_forecast_names_only_the_weather_that_its_model_read(string model, WeatherSource source, string measures)
    {
        await WaitUntilAsync(Start, "04:00");
        await UploadAsync(Weather(Sites.FirstDay, Start.PlusDays(-1)), UploadKind.Weather);
        await UploadAsync(Weather(Start, Start.PlusDays(2)), UploadKind.WeatherForecast);
        await PromoteAsync((await BeginAsync(model))[0]);

        var facts = ForecastFacts.Load((await IssuedAsync())[0].Facts);

        Assert.Equal((source, measures), (facts.Weather, facts.WeatherUse!.Measures.InWords()));
        Assert.Equal(measures == "" ? null : Midnight(Start).AddHours(4), facts.WeatherUse.IssuedAt);
    }

    [Fact]
    public async Task A_past_day_knows_no_weather_from_after_its_issue_time()
    {
        await WaitUntilAsync(Start, "04:00");
        await UploadAsync(Weather(Sites.FirstDay, Start.PlusDays(-1)), UploadKind.Weather);
        await PromoteAsync((await BeginAsync("vanilla"))[0]);
        await CatchUpAsync(5);
        await UploadAsync(Weather(Start, Start.PlusDays(4)), UploadKind.Weather);
        await SettleAsync();

        Guid id = await Forecasts.OrderAsync(Analyst, (await LiveAsync()).Deployment.Id, Start.PlusDays(2), Token);
        await SettleAsync();

        Assert.Equal([WeatherMeasure.Temperature], (await Forecasts.GetAsync(Analyst, id, Token)).Facts.WeatherUse!.FromClimate);
    }

    [Fact]
    public async Task Erasing_a_meter_takes_its_name_out_of_the_warnings_and_the_state()
    {
        await WaitUntilAsync(Start, "04:00");
        string[] rows = Weather(Sites.FirstDay, Start.PlusDays(-1)).Split('\n', StringSplitOptions.RemoveEmptyEntries);
        await UploadAsync(
            $"location,{rows[0]}\n{string.Concat(rows.Skip(1).Select(row => $"north,{row}\nsouth,{row}\n"))}",
            UploadKind.Weather
        );
        await PromoteAsync((await BeginAsync("vanilla"))[0]);
        string meter = Sites.Meters[0].Id;
        async Task<int> NamedAsync()
        {
            await using PlatformDb db = Open();
            return db
                .IssuedForecasts.AsEnumerable()
                .SelectMany(each => ForecastFacts.Load(each.Facts).Warnings)
                .Concat(db.RunEntries.AsEnumerable().SelectMany(each => EntryReport.Load(each.Report!).Warnings))
                .Append(
                    Encoding.Latin1.GetString(
                        await db.ReadFileAsync(db.KeptStates.Single(state => state.Partition == 0).Id, Token)
                    )
                )
                .Count(warning => warning.Contains(meter));
        }

        Assert.Equal(3, await NamedAsync());
        await Get<MeterEraser>().EraseAsync(Analyst with { Role = Role.TenantAdmin }, PortfolioId, meter, Token);

        Assert.Equal(0, await NamedAsync());
    }

    [Fact]
    public async Task A_past_day_is_forecast_without_its_readings_and_never_displaces_a_timely_forecast()
    {
        await PromoteAsync((await BeginAsync("last-value"))[0]);
        await CatchUpAsync(5);
        Guid deployment = (await LiveAsync()).Deployment.Id;

        Guid[] late =
        [
            await Forecasts.OrderAsync(Analyst, deployment, Start.PlusDays(1), Token),
            await Forecasts.OrderAsync(Analyst, deployment, Start.PlusDays(2), Token),
        ];
        await SettleAsync();

        (ForecastView again, ForecastView only) = (
            await Forecasts.GetAsync(Analyst, late[0], Token),
            await Forecasts.GetAsync(Analyst, late[1], Token)
        );
        Assert.Equal((true, Midnight(Start.PlusDays(2))), (only.Line.Forecast.IsLate, only.Line.Forecast.ReadingsEnd));
        Assert.Equal(
            Sites.Meters.Sum(meter => meter.Load[only.First - 1]),
            only.Totals[0].Forecast.Values[only.First + 12],
            1e-3
        );
        Assert.Equal((false, true), (again.Line.Score is not null, only.Line.Score is not null));
        await Assert.ThrowsAsync<InputException>(() => Forecasts.OrderAsync(Analyst, deployment, Start.PlusDays(-1), Token));
    }

    [Fact]
    public async Task Forecasting_a_day_again_or_other_days_between_leaves_the_correction_as_it_was()
    {
        await PromoteAsync((await BeginAsync("week-mean online=true eta=0.5"))[0]);
        await CatchUpAsync(1);
        await CatchUpAsync(2);
        IssuedForecast first = (await IssuedAsync())[^1];

        foreach (int day in new[] { 8, 9, 2 })
        {
            await Forecasts.OrderAsync(Analyst, first.DeploymentId, Start.PlusDays(day), Token);
        }

        Guid second = await Forecasts.OrderAsync(Analyst, first.DeploymentId, null, Token);
        await SettleAsync();

        IssuedSeries[] totals =
        [
            (await Forecasts.GetAsync(Analyst, first.Id, Token)).Totals[0],
            (await Forecasts.GetAsync(Analyst, second, Token)).Totals[0],
        ];
        Assert.Equal(totals[0].Forecast.Values.Measured(), totals[1].Forecast.Values.Measured());

        // Uncorrected, it would be its own baseline. The readings came a day later than the model expects, and were learnt from all the same.
        Assert.NotEqual(totals[0].Baseline.Mean(), totals[0].Forecast.Values.Mean(), 1e-2);
        Assert.Equal(3, await CountAsync(db => db.KeptStates.Where(state => state.Partition == 0)));
    }

    [Theory]
    [InlineData(0, true)]
    [InlineData(10, false)]
    public async Task Higher_load_is_no_drift_if_the_weather_was_not_as_assumed(float warmer, bool isDrift)
    {
        await WaitUntilAsync(Start, "04:00");
        await UploadAsync(Weather(Sites.FirstDay, Start.PlusDays(-1)), UploadKind.Weather);
        await PromoteAsync((await BeginAsync("vanilla"))[0]);
        await UploadAsync(Weather(Start, Start.PlusDays(9)), UploadKind.WeatherForecast);
        foreach (int day in Enumerable.Range(1, 4))
        {
            await WaitUntilAsync(Start.PlusDays(day), "06:00");
        }

        await WaitUntilAsync(Start.PlusDays(6), "05:00");
        await UploadAsync(Weather(Start, Start.PlusDays(5), warmer), UploadKind.Weather);
        await UploadDaysAsync(
            Sites.WithMeters(Sites.Meters.Select(meter => meter.Changed((_, kwh) => 2 * kwh))),
            Start,
            Start.PlusDays(5)
        );
        await SettleAsync();

        Assert.Equal(isDrift, (await OpenAlertsAsync()).Contains(AlertKind.Drift));
    }

    [Fact]
    public async Task The_next_interval_has_a_champion_of_its_own_and_stopping_ends_only_one()
    {
        await PromoteAsync((await BeginAsync("last-week"))[0]);
        Guid run = await StartRunAsync(Horizon.Next, "last-value");
        await IdleAsync();
        await PromoteAsync(
            await Get<ModelRegistry>()
                .OfEntryAsync(Analyst, (await Get<RunReports>().GetAsync(Analyst, run, Token)).Entries[0].Id, Token)
        );
        await Promotions.StopAsync(Analyst, (await LiveAsync()).Deployment.Id, Token);
        await Get<RunLauncher>().DeleteAsync(Analyst, run, Token);

        await CatchUpAsync(1);

        Assert.Equal(
            [(Midnight(Start).AddHours(5), 1), (Midnight(Start.PlusDays(1)), 24), (Midnight(Start.PlusDays(1)).AddHours(5), 1)],
            (await IssuedAsync()).Select(forecast => (forecast.Origin, (int)(forecast.End - forecast.Origin).TotalHours)).Order()
        );
    }

    private static string Weather(LocalDate from, LocalDate to, float warmer = 0)
    {
        Series celsius = Sites.Weather.Recorded.TemperatureC.Between(Sites.Calendar.StartOf(from), Sites.Calendar.EndOf(to));
        TimeGrid grid = Sites.Calendar.Grid;
        return string.Concat(
            celsius
                .Measured()
                .Select(hour => FormattableString.Invariant($"{grid.StartOf(hour.Step)},{hour.Value + warmer}\n"))
                .Prepend("timestamp,temperature_c\n")
        );
    }

    private async Task<string> DownloadAsync(Guid forecastId)
    {
        using var file = new MemoryStream();
        await (await Get<ForecastDownloads>().OpenAsync(Analyst, forecastId, ForecastDownloads.AllFile, Token)).WriteAsync(
            file,
            Token
        );
        return Encoding.UTF8.GetString(file.ToArray());
    }
}
