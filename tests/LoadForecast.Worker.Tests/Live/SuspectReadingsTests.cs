using LoadForecast.Core;
using LoadForecast.Core.Quality;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.DemandResponse.Targeting;
using LoadForecast.Evaluation.Backtests;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Platform.DemandResponse;
using LoadForecast.Platform.Forecasts;
using LoadForecast.Platform.Meters;
using LoadForecast.Platform.Monitoring;
using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.Quality;
using LoadForecast.Platform.Readings;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using NodaTime;

namespace LoadForecast.Worker.Tests.Live;

public class SuspectReadingsTests : LiveTest
{
    private static readonly Dataset Homes = Synthetic.Homes(12, 45);
    private static readonly LocalDate Yesterday = Homes.LastDay;

    private QualityReview Review => Get<QualityReview>();

    [Fact]
    public async Task No_bad_file_moves_the_live_total_by_six_percent_and_each_raises_an_alert_until_it_is_corrected()
    {
        await BeginAsync();
        await PromoteAsync((await BacktestAsync(delayHours: 24, "gbm trees=40"))[0]);
        double clean = await TotalAsync();
        Dataset[] bad =
        [
            Homes.Changed(Yesterday, Yesterday, _ => 0),
            Homes.Changed(Yesterday, Yesterday, kwh => kwh / 1000),
            Homes.Changed(Yesterday, Yesterday, kwh => kwh * 1000),
            Homes.Changed(Yesterday, Yesterday, _ => 99999, meters: 1),
        ];

        foreach (Dataset file in bad)
        {
            await SendAsync(file);
            Assert.InRange(await TotalAsync() / clean, 0.94, 1.06);
            Assert.Equal([AlertKind.SuspectReadings], await OpenAlertsAsync());
            Assert.Contains(ForecastFacts.Load((await IssuedAsync())[^1].Facts).Warnings, warning =>
                warning.Contains("Held back")
            );
        }

        await SendAsync(Homes);
        Assert.Empty(await OpenAlertsAsync());
        await SendAsync(Homes.WithLastDayAhead(60));
        Assert.Equal(clean, await TotalAsync(), 0.001);
        Assert.Equal([AlertKind.SuspectReadings], await OpenAlertsAsync());
    }

    [Theory]
    [InlineData(1, 100, HoldReason.AheadOfTheRest)]
    [InlineData(12, 1, HoldReason.AfterUpload)]
    public async Task Readings_dated_ahead_move_neither_the_summary_nor_the_ranking(int meters, int daysLater, HoldReason reason)
    {
        await BeginAsync(daysLater);
        Caller manager = Analyst with { Role = Role.AccountManager };
        Guid programme = await Get<ProgrammeStore>()
            .CreateAsync(
                manager,
                PortfolioId,
                "Evenings",
                new ProgrammeTerms(new ProgrammeRules(new ClockWindow(17 * 60, 20 * 60))),
                Token
            );
        async Task<double> PotentialAsync()
        {
            await IdleAsync();
            await Get<ProgrammeStore>().RankAgainAsync(manager, programme, Token);
            await IdleAsync();
            return (await Get<ProgrammeStore>().GetAsync(manager, programme, Token)).Ranking!.PotentialKw;
        }

        double before = await PotentialAsync();
        await SendAsync(Homes.WithLastDayAhead(60, meters));

        Assert.True(before > 0);
        Assert.Equal(before, await PotentialAsync());
        Assert.Equal(reason, Assert.Single(await IncidentsAsync()).Reason);
        Assert.Equal(0, (await Get<MeterStore>().SummaryAsync(Analyst, PortfolioId, Token)).Summary!.SilentMeters);
        Assert.Equal(Yesterday.ToDateOnly(), (await Get<PortfolioStore>().GetAsync(Analyst, PortfolioId, Token)).Data!.LastDay);
    }

    [Fact]
    public async Task An_analyst_accepts_readings_and_withdraws_that_and_earlier_versions_keep_what_they_held()
    {
        await BeginAsync();
        await SendAsync(Homes.Changed(Yesterday, Yesterday, _ => 0));
        string key = Assert.Single(await IncidentsAsync()).Key;
        await Assert.ThrowsAsync<ForbiddenException>(() =>
            Review.AcceptAsync(Analyst with { Role = Role.Viewer }, PortfolioId, key, Token)
        );
        await Assert.ThrowsAsync<NotFoundException>(() => Review.AcceptAsync(Rival, PortfolioId, key, Token));

        Ruling ruling = await Review.AcceptAsync(Analyst, PortfolioId, key, Token);
        await IdleAsync();
        Assert.Empty(await IncidentsAsync());
        await Assert.ThrowsAsync<InputException>(() => Review.AcceptAsync(Analyst, PortfolioId, key, Token));
        await Review.WithdrawAsync(Analyst, ruling.Id, Token);
        await IdleAsync();

        Assert.Equal(key, Assert.Single(await IncidentsAsync()).Key);
        Assert.Equal((44, 45, 44), (await DaysInAsync(version: 2), await DaysInAsync(version: 3), await DaysInAsync(version: 4)));
        Assert.Equal(2, await CountAsync(db => db.AuditEntries.Where(entry => entry.Text.Contains("288 readings of 12 meters"))));
    }

    [Fact]
    public async Task An_abnormal_period_is_left_out_from_its_version_on()
    {
        await BeginAsync();
        Task<Ruling> ExcludeAsync(string from, string to) =>
            Review.ExcludeAsync(Analyst, PortfolioId, from, to, "Blackout", Token);

        Assert.Equal((await ExcludeAsync("2024-02-01", "2024-02-03")).Id, (await ExcludeAsync("2024-02-01", "2024-02-03")).Id);

        Assert.Equal((45, 42), (await DaysInAsync(version: 1), await DaysInAsync(version: 2)));
        await Assert.ThrowsAsync<InputException>(() => ExcludeAsync("2024-01-01", "2024-12-31"));
    }

    [Fact]
    public void A_backtest_does_not_know_that_held_readings_will_prove_real()
    {
        Dataset grown = Homes.Changed(Yesterday.PlusDays(-5), Yesterday, _ => 0, meters: 2);
        Entry entry = Models.Entry("gbm", Horizon.Day, Synthetic.Settings("trees=10"));
        float[] Totals(int daysTested)
        {
            LocalDate from = Yesterday.PlusDays(-6),
                to = from.PlusDays(daysTested - 1);
            Dataset data = grown.Between(grown.First, grown.Calendar.EndOf(to)).Screened();
            var backtest = new Backtest(data, new Split(data.FirstDay, from, to), new ForecastSpec(Horizon.Day), seed: 0);
            var work = new Work(Threads: 1);
            return
            [
                .. backtest.Forecast(backtest.Train(entry, backtest.Plan(entry), work), work).Nearest.Totals[0].Sum.Values.Values,
            ];
        }

        Assert.Contains(grown.Screened().Meters[0].Holds, hold => hold.ReleasedAt is not null);
        Assert.Equal(Totals(daysTested: 4), Totals(daysTested: 7)[..(4 * 24)]);
    }

    private async Task BeginAsync(int daysLater = 1)
    {
        await WaitUntilAsync(Yesterday.PlusDays(daysLater), "05:00");
        await UploadAsync(Homes.ToCsv());
        await IdleAsync();
    }

    private async Task SendAsync(Dataset data)
    {
        Clock.Now = Clock.Now.AddMinutes(1);
        await UploadDaysAsync(data, Yesterday, data.LastDay);
        await SettleAsync();
    }

    private async Task<IReadOnlyList<Incident>> IncidentsAsync() => (await Review.IncidentsAsync(Analyst, PortfolioId, Token))!;

    private async Task<int> DaysInAsync(int version)
    {
        await using PlatformDb db = Open();
        return (await db.ReadDatasetAsync(PortfolioId, version, null, Token)).Meters[0].Load.CountMeasured() / 24;
    }

    private async Task<double> TotalAsync()
    {
        await using PlatformDb db = Open();
        IssuedForecast latest = (await IssuedAsync())[^1];
        Assert.Equal((await db.LatestVersionAsync(PortfolioId, Token))!.Number, latest.DataVersion);
        return (await db.ReadForecastBlockAsync(latest.Id, 0, Token))[0].Forecast.Values.Measured().Sum(step => step.Value);
    }
}
