using System.IO.Compression;
using LoadForecast.Core;
using LoadForecast.Core.Metering;
using LoadForecast.Core.Readings;
using LoadForecast.Evaluation.Backtests;
using LoadForecast.Evaluation.Monitoring;
using LoadForecast.Evaluation.Scoring;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Predictions;
using LoadForecast.Forecasting.Views;
using LoadForecast.Formats.Interpretation;
using LoadForecast.Formats.Readings;
using LoadForecast.Platform.Forecasts;
using LoadForecast.Platform.Monitoring;
using LoadForecast.Platform.Readings;
using LoadForecast.Platform.Registry;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Uploads;
using NodaTime;

namespace LoadForecast.Worker.Tests.Live;

/// <summary>
/// London's homes, fed in as a retailer gets them: each morning yesterday's readings and a weather forecast, for a forecast of tomorrow.
/// The days span the end of summer time.
/// </summary>
public class ReplayTests : LiveTest
{
    private const string Settings = "trees=60 learning_rate=0.2 samples=60000 online=true eta=0.1 reconcile=true";
    private const int Days = 30,
        Delay = 24;

    private static readonly LocalDate Start = new(2013, 10, 11),
        History = Start.PlusDays(-140);

    [Fact]
    public async Task Thirty_days_with_a_restart_give_one_forecast_each_which_is_the_backtests_and_no_alert()
    {
        await ReplayAsync(Homes(), Days + 2);

        List<IssuedForecast> issued = await IssuedAsync();
        await using PlatformDb db = Open();
        Dataset all = await db.ReadDatasetAsync(PortfolioId, issued[^1].DataVersion, null, Token);
        var backtest = new Backtest(
            all,
            new Split(History, Start.PlusDays(1), Start.PlusDays(Days)),
            new ForecastSpec(Horizon.Day, Delay),
            seed: 0
        );
        Entry entry = Models.Entry("gbm", Horizon.Day, Synthetic.Settings(Settings));
        Forecaster local = backtest.Train(entry, backtest.Plan(entry), new Work(Threads: 2));
        ((_, IReadOnlyList<ForecastSet> leads), Scorecard scores, _) = backtest.Test(local, new Work(Threads: 2));
        ForecastSet expected = leads[0];

        Assert.Equal(
            Enumerable.Range(1, Days + 2).Select(day => Midnight(Start.PlusDays(day))),
            issued.Select(forecast => forecast.Origin)
        );
        Assert.All(issued, forecast =>
            Assert.Equal((false, WeatherSource.Forecast), (forecast.IsLate, ForecastFacts.Load(forecast.Facts).Weather))
        );
        foreach ((IssuedForecast forecast, Origin origin) in issued.Zip(expected.Origins))
        {
            IssuedSeries[] live =
            [
                .. await db.ReadMeterForecastsAsync(forecast.Id, Token).ToListAsync(Token),
                .. await db.ReadForecastBlockAsync(forecast.Id, 0, Token),
            ];
            Assert.Equal(
                Values([.. expected.Meters, expected.Totals[0].Sum], origin),
                Values(live.Select(each => each.Forecast), origin),
                (a, b) => Math.Abs(a - b) <= 1e-5 * Math.Max(1, Math.Abs(a))
            );
        }

        MonitorView monitor = await Get<LiveMonitor>().GetAsync(Analyst, issued[0].DeploymentId, 90, Token);
        Assert.Equal(Days, monitor.Days.Count);
        Assert.Equal(scores.Meters.Wape!.Value, LiveError.Sum(monitor.Days.Select(day => day.Meters)).Wape!.Value, 1e-3);
        Assert.Equal(scores.Meters.Cover90!.Value, LiveError.Sum(monitor.Days.Select(day => day.Meters)).Cover90!.Value, 1e-2);
        Assert.Equal(
            scores.Totals[0].SumOfForecasts.Wape!.Value,
            LiveError.Sum(monitor.Days.Select(day => day.Total)).Wape!.Value,
            1e-3
        );
        Assert.Empty(monitor.Alerts);
    }

    [Theory]
    [InlineData(1.3f, "too low")]
    [InlineData(0.7f, "too high")]
    public async Task A_shift_in_load_raises_a_drift_alert_within_a_week_and_a_challenger(float factor, string words)
    {
        Dataset homes = Homes();
        LocalDate shift = Start.PlusDays(4);
        int from = homes.Calendar.StartOf(shift);

        await ReplayAsync(
            homes.WithMeters(homes.Meters.Select(meter => meter.Changed((step, kwh) => step < from ? kwh : factor * kwh))),
            4 + 7
        );

        Alert alert = Assert.Single(await Get<LiveMonitor>().OpenAlertsAsync(Analyst, Token));
        Assert.Equal(AlertKind.Drift, alert.Kind);
        Assert.Contains(words, alert.Message);
        Assert.InRange(alert.RaisedAt, Midnight(shift), Midnight(shift.PlusDays(7)));
        Assert.Equal(RefitState.OnTrial, (await LiveAsync()).Refit!.Refit.State);
    }

    private static float[] Values(IEnumerable<MeterForecast> all, Origin origin) =>
        [
            .. all.SelectMany(each => each.Quantiles.Prepend(each.Values))
                .SelectMany(row => row.Between(origin.Start, origin.End).Values.ToArray()),
        ];

    private static Dataset Homes()
    {
        using FileStream file = File.OpenRead(Prerequisites.Shared("data/london/readings.csv.gz"));
        IReadOnlyList<MeterReadings> meters = MeterFiles.Read(file, new FileReport("london", new ReadingOptions()));
        return new Dataset(meters[0].Grid, London, meters.Select(meter => new Meter(meter.Id, meter.Whole(Channel.Import).Kwh)));
    }

    private async Task ReplayAsync(Dataset homes, int mornings)
    {
        using var text = new StreamReader(
            new GZipStream(File.OpenRead(Prerequisites.Shared("data/london/weather.csv.gz")), CompressionMode.Decompress)
        );
        string[] weather = (await text.ReadToEndAsync(Token)).Split('\n', StringSplitOptions.RemoveEmptyEntries);
        Task UploadWeatherAsync(LocalDate from, LocalDate to, UploadKind kind) =>
            UploadAsync(
                string.Join(
                    '\n',
                    weather
                        .Skip(1)
                        .Where(line =>
                            string.CompareOrdinal(line, $"{Midnight(from):s}") >= 0
                            && string.CompareOrdinal(line, $"{Midnight(to.PlusDays(1)).AddHours(2):s}") < 0
                        )
                        .Prepend(weather[0])
                ),
                kind
            );

        // Midnight, but for the day of 25 hours.
        int Arrived(LocalDate morning) => homes.Calendar.EndOf(morning) - (2 * Delay);

        foreach (int morning in Enumerable.Range(0, mornings))
        {
            (LocalDate today, LocalDate yesterday) = (Start.PlusDays(morning), Start.PlusDays(morning - 1));
            await WaitUntilAsync(today, "05:00");
            await UploadAsync(
                homes.Between(morning == 0 ? homes.Calendar.StartOf(History) : Arrived(yesterday), Arrived(today)).ToCsv()
            );
            await UploadWeatherAsync(morning == 0 ? History : yesterday, yesterday, UploadKind.Weather);
            await UploadWeatherAsync(today, today.PlusDays(1), UploadKind.WeatherForecast);
            if (morning == 0)
            {
                await PromoteAsync((await BacktestAsync(Delay, $"gbm {Settings}"))[0]);
            }
            else if (morning == Days / 2)
            {
                await RestartAsync();
            }

            await SettleAsync();
            await WaitUntilAsync(today, "06:00");
        }
    }
}
