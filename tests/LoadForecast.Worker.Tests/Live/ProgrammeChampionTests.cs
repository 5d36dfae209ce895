using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.DemandResponse.Targeting;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Platform.DemandResponse;
using LoadForecast.Platform.Forecasts;
using LoadForecast.Platform.Registry;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;

namespace LoadForecast.Worker.Tests.Live;

/// <summary>The champion is <c>last-week</c>, so what it forecasts can be read from the data.</summary>
public class ProgrammeChampionTests : SmallLiveTest
{
    private static readonly ProgrammeRules Afternoon = new(new ClockWindow(14 * 60, 17 * 60));

    private Caller Manager => Analyst with { Role = Role.AccountManager };

    [Fact]
    public async Task Expected_load_and_its_error_come_from_the_champion_once_there_is_one()
    {
        Meter site = Sites.Meters[0];
        (ModelVersion version, Guid id) = await BeginWithProgrammeAsync();
        async Task<Candidate> RankAsync()
        {
            await Get<ProgrammeStore>().RankAgainAsync(Manager, id, Token);
            await IdleAsync();
            return (await Get<CandidateLookup>().GetAsync(Manager, id, site.Id, Token)).Candidate;
        }

        async Task<string?> NoteAsync() => (await Get<ProgrammeStore>().GetAsync(Manager, id, Token)).Ranking!.Note;

        Candidate before = await RankAsync();
        await PromoteAsync(version);
        Assert.True((await Get<ProgrammeStore>().GetAsync(Manager, id, Token)).IsStale);
        Candidate first = await RankAsync();
        Assert.Contains("forecast only 1 of the programme's days", await NoteAsync());
        foreach (int day in Enumerable.Range(1, 9))
        {
            await CatchUpAsync(day);
        }

        Candidate later = await RankAsync();

        Assert.DoesNotContain("forecast only", await NoteAsync() ?? "");
        Assert.Equal((false, true, false), (before.IsExpectedByChampion, first.IsExpectedByChampion, first.IsErrorOfChampion));
        Assert.Equal(Kw(site.Load, 1 - 7), first.ExpectedKw, 0.001);
        Assert.Equal(before.FirmShedKw, first.FirmShedKw);
        int[] scored = [1, 2, 3, 4, 7, 8];
        Assert.True(later.IsErrorOfChampion);
        Assert.Equal(
            scored.Sum(day => Math.Abs(Kw(site.Load, day - 7) - Kw(site.Load, day))) / scored.Sum(day => Kw(site.Load, day)),
            later.ForecastError!.Value,
            0.0001
        );
    }

    [Fact]
    public async Task Tomorrows_peak_comes_from_the_champions_total()
    {
        (ModelVersion version, Guid id) = await BeginWithProgrammeAsync();
        Assert.Null(await Get<PeakForecasts>().AheadAsync(Manager, id, Token));
        await PromoteAsync(version);

        PeakOutlook tomorrow = Assert.Single((await Get<PeakForecasts>().AheadAsync(Manager, id, Token))!.Days);

        Series total = Series.Sum(Sites.Meters.Select(meter => meter.Load));
        Assert.Equal(Start.PlusDays(1), tomorrow.Day.Date);
        Assert.Equal(Enumerable.Range(tomorrow.Day.Window.First - (7 * 24), 3).Max(step => total[step]), tomorrow.PeakKw, 0.01);
        Assert.NotNull(tomorrow.Chance);
        await Assert.ThrowsAsync<NotFoundException>(() => Get<PeakForecasts>().AheadAsync(Rival, id, Token));
    }

    [Fact]
    public async Task Without_a_day_ahead_champion_one_of_several_days_gives_each_days_peak()
    {
        await PromoteAsync((await BeginAsync(new ForecastSpec(Horizon.Days(3)), "last-week"))[0]);
        Guid id = await Get<ProgrammeStore>().CreateAsync(Manager, PortfolioId, "Afternoon", new(Afternoon), Token);
        await CatchUpAsync(1);

        IReadOnlyList<PeakOutlook> days = (await Get<PeakForecasts>().AheadAsync(Manager, id, Token))!.Days;

        Series total = Series.Sum(Sites.Meters.Select(meter => meter.Load));
        Assert.Equal(Enumerable.Range(1, 4).Select(Start.PlusDays), days.Select(day => day.Day.Date));
        Assert.All(days, day =>
            Assert.Equal(Enumerable.Range(day.Day.Window.First - (7 * 24), 3).Max(step => total[step]), day.PeakKw, 0.01)
        );
    }

    [Fact]
    public async Task A_peak_that_a_former_champion_forecast_says_so()
    {
        ModelVersion[] versions = await BeginAsync("last-week", "week-mean");
        Guid id = await Get<ProgrammeStore>().CreateAsync(Manager, PortfolioId, "Afternoon", new(Afternoon), Token);
        await PromoteAsync(versions[0]);
        await Get<LiveForecasts>().OrderAsync(Analyst, (await LiveAsync()).Deployment.Id, Start.PlusDays(2), Token);
        await SettleAsync();
        await PromoteAsync(versions[1]);

        PeaksView peaks = (await Get<PeakForecasts>().AheadAsync(Manager, id, Token))!;

        Assert.Empty(peaks.Doubts[Start.PlusDays(1)]);
        Assert.Equal(["A former champion forecast it."], peaks.Doubts[Start.PlusDays(2)]);
    }

    private static double Kw(Series load, int day) =>
        WindowDay.On(Start.PlusDays(day), Afternoon.Window, Sites.Calendar).Kw(load);

    private async Task<(ModelVersion Version, Guid ProgrammeId)> BeginWithProgrammeAsync() =>
        (
            (await BeginAsync("last-week"))[0],
            await Get<ProgrammeStore>().CreateAsync(Manager, PortfolioId, "Afternoon", new(Afternoon), Token)
        );
}
