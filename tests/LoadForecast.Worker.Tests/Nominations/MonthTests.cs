using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Samples;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Formats.Context;
using LoadForecast.Platform.Nominations;
using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Uploads;
using LoadForecast.Worker.Tests.Live;
using Microsoft.EntityFrameworkCore;
using NodaTime;

namespace LoadForecast.Worker.Tests.Nominations;

/// <summary>Thirty mornings of synthetic homes that nobody attends to, over the end of summer time.</summary>
public class MonthTests
{
    private const int Days = 30,
        Restart = 4,
        Zeros = 9,
        NoWeather = 18,
        DeadWorker = 23;

    private static readonly LocalDate Start = new(2024, 10, 12);
    private static readonly Dataset Homes = new SamplePortfolio(40, 0, Start.PlusDays(Days), 150)
    {
        IntervalMinutes = 60,
    }.Generate();

    [Fact]
    public async Task Whatever_fails_each_day_has_one_locked_nomination_within_a_tenth_of_what_clean_inputs_give()
    {
        Nomination[][] months = await Task.WhenAll(
            Task.Run(() => Month.RunAsync(isFaulty: false)),
            Task.Run(() => Month.RunAsync(isFaulty: true))
        );

        Assert.All(months, month =>
            Assert.Equal(
                Enumerable.Range(1, Days).Select(day => Start.PlusDays(day).ToDateOnly()),
                month.Where(row => row.LockedAt is not null).Select(row => row.Day)
            )
        );
        (NominatedDay[] clean, NominatedDay[] faulty) = (
            [.. months[0].Select(row => NominatedDay.Load(row.Data))],
            [.. months[1].Select(row => NominatedDay.Load(row.Data))]
        );

        // Interval by interval, which is stricter than the day's energy.
        double[] apart =
        [
            .. clean.Zip(faulty, (one, other) => one.Kwh.Zip(other.Kwh, (a, b) => Math.Abs(a - b)).Sum() / one.TotalKwh),
        ];
        TestContext.Current.TestOutputHelper!.WriteLine(
            string.Join('\n', apart.Select((share, day) => $"{day} {share:P1}  {string.Join(' ', faulty[day].Reasons)}"))
        );
        Assert.All(apart, share => Assert.InRange(share, 0, 0.1));
        Assert.All(clean, day => Assert.Empty(day.Reasons));
        Assert.Equal(25, faulty[14].Kwh.Length);
        Assert.Contains("suspect", faulty[Zeros].Reasons[0]);
        Assert.Contains("no weather forecast", faulty[NoWeather].Reasons[0]);
        Assert.Contains("A stand-in", faulty[DeadWorker].Reasons[^1]);
        Assert.All(faulty[7..Zeros], day => Assert.Equal(day.TotalKwh, day.SinceLastWeek!.FromKwh + day.SinceLastWeek.Kwh, 0.01));
    }

    private sealed class Month : LiveTest
    {
        protected override bool LocksDays => true;

        public static async Task<Nomination[]> RunAsync(bool isFaulty)
        {
            await using var month = new Month();
            await month.InitializeAsync();
            await month.Get<PortfolioStore>().SetGateClosureAsync(month.Analyst, month.PortfolioId, new TimeOnly(10, 0), Token);
            for (int morning = 0; morning < Days; morning++)
            {
                await month.LiveThroughAsync(morning, fault: isFaulty ? morning : -1);
            }

            await using PlatformDb db = month.Open();
            return await db.Nominations.OrderBy(row => row.Day).ToArrayAsync(Token);
        }

        private async Task LiveThroughAsync(int morning, int fault)
        {
            (LocalDate today, LocalDate yesterday) = (Start.PlusDays(morning), Start.PlusDays(morning - 1));
            if (fault == DeadWorker)
            {
                await StopWorkerAsync();
            }

            Instant now = London.AtLeniently(today + new LocalTime(7, 0)).ToInstant();
            Clock.Now = now.ToDateTimeOffset();
            await UploadDaysAsync(
                fault == Zeros ? Homes.Changed(yesterday, yesterday, _ => 0) : Homes,
                morning == 0 ? Homes.FirstDay : yesterday,
                yesterday
            );
            if (fault != NoWeather)
            {
                // The issue before the missing one ends early, so that nothing is known of that day's weather.
                await UploadWeatherAsync(
                    Homes
                        .Weather.Locations[0]
                        .Recorded.Records(Homes.Calendar.Grid)
                        .Where(row => row.Time <= now && (morning == 0 || row.Time > now - Duration.FromHours(25))),
                    UploadKind.Weather
                );
                await UploadWeatherAsync(
                    SampleForecasts
                        .Of(Homes, today, now)
                        .Where(row => row.Time <= now + Duration.FromHours(fault + 1 == NoWeather ? 44 : 72)),
                    UploadKind.WeatherForecast
                );
            }

            if (morning == 0)
            {
                await PromoteAsync(
                    (
                        await BacktestAsync(
                            new ForecastSpec(Horizon.Day, DelayHours: 24, new TimeOnly(10, 0)),
                            "auto budget_minutes=0.3"
                        )
                    )[0]
                );
            }

            foreach (string time in fault == Restart ? ["07:00"] : new[] { "07:00", "09:30", "10:00" })
            {
                await (fault == DeadWorker ? LookAsync(today, time) : WaitUntilAsync(today, time));
            }

            // The restart's outage spans the gate.
            if (fault is Restart or DeadWorker)
            {
                Clock.Now += TimeSpan.FromHours(4);
                await StartWorkerAsync();
                await SettleAsync();
            }
        }

        private Task<Guid> UploadWeatherAsync(IEnumerable<WeatherRecord> rows, UploadKind kind)
        {
            using var text = new StringWriter();
            WeatherCsv.Write(text, rows);
            return UploadAsync($"{text}", kind);
        }
    }
}
