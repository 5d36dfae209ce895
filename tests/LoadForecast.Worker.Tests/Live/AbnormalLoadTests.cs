using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.DemandResponse.Targeting;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Predictions;
using LoadForecast.Platform.DemandResponse;
using LoadForecast.Platform.Erasures;
using LoadForecast.Platform.Forecasts;
using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.Quality;
using LoadForecast.Platform.Registry;
using LoadForecast.Platform.Runs;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using Microsoft.EntityFrameworkCore;
using NodaTime;

namespace LoadForecast.Worker.Tests.Live;

public class AbnormalLoadTests : LiveTest
{
    private const int Days = 35,
        Evening = 18;

    private static readonly LocalDate Today = Synthetic.Monday.PlusDays(Days);

    // Both sites use 9 kW, and 2 kW on the evening of the last day but two. Only a was called then.
    private static readonly Dataset Sites = Synthetic.Hourly(Days * 24, ("a", Kwh), ("b", Kwh));

    private Caller Admin => Analyst with { Role = Role.TenantAdmin };

    [Fact]
    public async Task A_run_leaves_out_the_hours_of_an_event_for_its_customers_and_keeps_the_events_that_it_began_with()
    {
        await BeginAsync(Sites, Today);
        Guid called = await CallAsync("a");
        Guid run = await StartRunAsync(Horizon.Day, "last-week");
        await Get<EventEditor>().DeleteAsync(Admin, called, seen: null, Token);
        await IdleAsync();
        await Get<RunLauncher>().AddBaselineAsync(Analyst, run, Token);
        Guid later = await StartRunAsync(Horizon.Day, "week-mean");
        await IdleAsync();

        async Task<(float Forecast, float InEvent)> EveningAsync(Guid id, string meter)
        {
            Guid entry = (await Get<RunReports>().GetAsync(Analyst, id, Token)).Entries[^1].Id;
            Comparison stored = (await Get<RunReports>().CompareAsync(Analyst, id, meter, Token))!;
            int last = Sites.End - 24 + Evening;
            return (stored.ForecastByEntry[entry].Values[last], stored.Actual[last - 48]);
        }

        Assert.Equal(
            [(9, 2), (8, 2), (8, 2)],
            [await EveningAsync(run, "a"), await EveningAsync(run, "b"), await EveningAsync(later, "a")]
        );
    }

    [Fact]
    public async Task A_runs_copy_of_the_events_loses_an_erased_meter_and_goes_with_the_run_or_the_portfolio()
    {
        await BeginAsync(Sites, Today);
        await CallAsync("a", "b");
        (Guid first, Guid second) = (
            await StartRunAsync(Horizon.Day, "week-mean"),
            await StartRunAsync(Horizon.Day, "week-mean")
        );
        await IdleAsync();

        await Get<MeterEraser>().EraseAsync(Admin, PortfolioId, "a", Token);
        await IdleAsync();
        await Get<RunLauncher>().DeleteAsync(Analyst, first, Token);

        await using PlatformDb db = Open();
        Assert.Empty((await EventHours.ReadCopyAsync(db, first, Token)).Calls);
        Assert.Equal(["b"], Assert.Single((await EventHours.ReadCopyAsync(db, second, Token)).Calls).MeterIds);
        await Get<PortfolioStore>().DeleteAsync(Analyst, PortfolioId, Token);
        Assert.Equal(0, await db.FileChunks.CountAsync(Token));
    }

    [Fact]
    public async Task The_daily_forecast_leaves_out_an_event_that_was_entered_after_the_last_upload()
    {
        await BeginAsync(Sites, Today);
        await PromoteAsync((await BacktestAsync(delayHours: 24, "week-mean"))[0]);

        await CallAsync("a");
        await WaitUntilAsync(Today, "06:00");

        await using PlatformDb db = Open();
        List<float> evenings = [];
        foreach (IssuedForecast forecast in await IssuedAsync())
        {
            evenings.AddRange(
                (await db.ReadMeterForecastsAsync(forecast.Id, Token).ToListAsync(Token)).Select(meter =>
                    meter.Forecast.Values.Values[Evening]
                )
            );
        }

        Assert.Equal([8, 8, 9, 8], evenings);
    }

    [Fact]
    public async Task A_refit_does_not_learn_from_an_event()
    {
        await BeginAsync(Synthetic.Hourly(Days * 24, ("a", hour => 18 - Kwh(hour)), ("b", hour => 18 - Kwh(hour))), Today);
        ModelVersion tested = (await BacktestAsync(delayHours: 24, "week-mean"))[0];
        await CallAsync("a");

        ModelVersion champion = await PromoteAsync(tested);

        await using PlatformDb db = Open();
        IReadOnlyDictionary<string, float> largest = Forecaster
            .Load(await db.ReadArtifactAsync(champion, Token), Models)
            .Plan.Largest;
        Assert.Equal((9, 16), (largest["a"], largest["b"]));
        Assert.Equal(0, await db.FileChunks.CountAsync(chunk => db.Jobs.Any(job => job.Id == chunk.FileId), Token));
    }

    [Fact]
    public async Task A_lockdown_up_to_today_is_scored_and_is_neither_late_nor_drift()
    {
        LocalDate first = Today.PlusDays(-5);
        Dataset homes = Synthetic.Homes(4, Days).Changed(first, Today, kwh => kwh / 2);
        await BeginAsync(homes.Between(homes.First, homes.Calendar.StartOf(first)), first);
        await PromoteAsync((await BacktestAsync(delayHours: 24, "week-mean"))[0]);
        await Get<QualityReview>().ExcludeAsync(Analyst, PortfolioId, $"{first:R}", $"{Today:R}", "Lockdown", Token);

        foreach (LocalDate day in new DateInterval(first, Today.PlusDays(-1)))
        {
            await WaitUntilAsync(day.PlusDays(1), "05:00");
            await UploadDaysAsync(homes, day, day);
            await SettleAsync();
        }

        IssuedForecast latest = (await IssuedAsync())[^1];
        Assert.Empty(await OpenAlertsAsync());
        Assert.Equal(4, await CountAsync(db => db.ForecastScores));
        Assert.Equal(Midnight(Today), latest.ReadingsEnd);
        Assert.Contains($"from {first:R} 00:00 on are abnormal", Assert.Single(ForecastFacts.Load(latest.Facts).Warnings));
    }

    private static double Kwh(int hour) => hour == ((Days - 3) * 24) + Evening ? 2 : 9;

    private async Task BeginAsync(Dataset data, LocalDate today)
    {
        await WaitUntilAsync(today, "05:00");
        await UploadAsync(data.ToCsv());
        await IdleAsync();
    }

    private async Task<Guid> CallAsync(params string[] meters)
    {
        var evening = new ClockWindow(Evening * 60, (Evening + 1) * 60);
        Guid programme = await Get<ProgrammeStore>()
            .CreateAsync(Admin, PortfolioId, "Evenings", new ProgrammeTerms(new ProgrammeRules(evening)), Token);
        await Get<EventEditor>()
            .AddAsync(Admin, programme, [EventTime.OnDay(Today.PlusDays(-3), evening, London)], meters, Token);
        await IdleAsync();
        return (await Get<EventResults>().ListAsync(Admin, programme, Token))[0].Event.Id;
    }
}
