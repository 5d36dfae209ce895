using System.Globalization;
using System.IO.Compression;
using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Metering;
using LoadForecast.Core.Readings;
using LoadForecast.Evaluation.Backtests;
using LoadForecast.Evaluation.Monitoring;
using LoadForecast.Evaluation.Scoring;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Formats.Interpretation;
using LoadForecast.Formats.Readings;
using LoadForecast.Platform.Forecasts;
using LoadForecast.Platform.Monitoring;
using LoadForecast.Platform.Registry;
using LoadForecast.Platform.Uploads;
using NodaTime;

namespace LoadForecast.Worker.Tests.Live;

/// <summary>
/// London's homes, fed in as a retailer gets them. Each morning brings yesterday's readings, and by 10:00 the records and a weather
/// forecast for two locations, for a forecast of tomorrow. The days span the end of summer time.
/// </summary>
public class ReplayTests : LiveTest
{
    private const string Settings = "trees=60 learning_rate=0.2 samples=60000 online=true eta=0.1 reconcile=true";
    private const int Days = 30,
        Delay = 24;

    private static readonly ForecastSpec Spec = new(Horizon.Day, Delay, new TimeOnly(10, 0));
    private static readonly string[] Locations = ["north", "south"];
    private static readonly LocalDate Start = new(2013, 10, 11),
        History = Start.PlusDays(-140);

    [Fact]
    public async Task Thirty_days_with_a_restart_give_one_forecast_each_which_is_the_backtests_and_no_alert()
    {
        await ReplayAsync(Homes(), Days + 2);

        List<IssuedForecast> issued = await IssuedAsync();
        Scorecard scores = await AssertAsInBacktestAsync(
            issued[..Days],
            new Split(History, Start.PlusDays(1), Start.PlusDays(Days)),
            Spec,
            $"gbm {Settings}"
        );

        Assert.Equal(
            Enumerable.Range(1, Days + 2).Select(day => Midnight(Start.PlusDays(day))),
            issued.Select(forecast => forecast.Origin)
        );
        Assert.All(issued, forecast =>
            Assert.Equal(
                (WeatherSource.Forecast, forecast.IssuedAt.AddHours(-1)),
                ForecastFacts.Load(forecast.Facts) is var facts ? (facts.Weather, facts.WeatherUse!.IssuedAt) : default
            )
        );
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

    private static Dataset Homes()
    {
        using FileStream file = File.OpenRead(Prerequisites.Shared("data/london/readings.csv.gz"));
        IReadOnlyList<MeterReadings> meters = MeterFiles.Read(file, new FileReport("london", new ReadingOptions()));
        return new Dataset(meters[0].Grid, London, meters.Select(meter => new Meter(meter.Id, meter.Whole(Channel.Import).Kwh)));
    }

    private static WeatherRecord[] Records()
    {
        using var text = new StreamReader(
            new GZipStream(File.OpenRead(Prerequisites.Shared("data/london/weather.csv.gz")), CompressionMode.Decompress)
        );
        string[][] rows =
        [
            .. text.ReadToEnd().Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => line.Split(',')),
        ];
        int celsius = Array.IndexOf(rows[0], "temperature_c");
        return
        [
            .. from row in rows.Skip(1)
            where row[celsius] != ""
            select new WeatherRecord(
                Instant.FromDateTimeOffset(DateTimeOffset.Parse(row[0], CultureInfo.InvariantCulture)),
                float.Parse(row[celsius], CultureInfo.InvariantCulture)
            ),
        ];
    }

    private async Task ReplayAsync(Dataset homes, int mornings)
    {
        WeatherRecord[] records = Records();

        // The south is two degrees warmer. A forecast errs by up to two degrees, differently by issue, place and hour.
        Task UploadWeatherAsync(Instant after, Instant until, Instant? issuedAt = null) =>
            UploadAsync(
                string.Join(
                    '\n',
                    (
                        from place in Locations.Index()
                        from row in records
                        where row.Time > after && row.Time <= until
                        let error = issuedAt is { } at
                            ? 2 * Math.Sin(at.InUtc().DayOfYear + place.Index + (row.Time - at).TotalDays)
                            : 0
                        select FormattableString.Invariant(
                            $"{place.Item},{row.Time},{row.TemperatureC + (2 * place.Index) + error:0.00}{(issuedAt is null ? "" : $",{issuedAt}")}"
                        )
                    ).Prepend($"location,timestamp,temperature_c{(issuedAt is null ? "" : ",issued_at")}")
                ),
                issuedAt is null ? UploadKind.Weather : UploadKind.WeatherForecast
            );

        // Midnight, but for the day of 25 hours.
        int Arrived(LocalDate morning) => homes.Calendar.EndOf(morning) - (2 * Delay);
        Instant Gate(LocalDate day) => London.AtLeniently(day + new LocalTime(10, 0)).ToInstant();

        foreach (int morning in Enumerable.Range(0, mornings))
        {
            (LocalDate today, LocalDate yesterday) = (Start.PlusDays(morning), Start.PlusDays(morning - 1));

            // The scheduler looks only when all the files are in.
            Clock.Now = Gate(today).ToDateTimeOffset();
            await UploadAsync(
                homes.Between(morning == 0 ? homes.Calendar.StartOf(History) : Arrived(yesterday), Arrived(today)).ToCsv()
            );
            await UploadWeatherAsync(Gate(morning == 0 ? History.PlusDays(-1) : yesterday), Gate(today));
            await UploadWeatherAsync(Gate(today), Gate(today.PlusDays(2)), Gate(today) - Duration.FromHours(1));
            if (morning == 0)
            {
                await UploadAsync(
                    $"meter_id,location\n{string.Concat(homes.Meters.Select((meter, index) => $"{meter.Id},{Locations[index % 2]}\n"))}",
                    UploadKind.Attributes
                );
                await PromoteAsync((await BacktestAsync(Spec, $"gbm {Settings}"))[0]);
                await ConfigureAsync((await LiveAsync()).Deployment.Settings with { ForecastsOnUpload = false });
            }
            else if (morning == Days / 2)
            {
                await RestartAsync();
            }

            await SettleAsync();
        }
    }
}
