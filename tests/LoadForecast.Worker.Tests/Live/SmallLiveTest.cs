using LoadForecast.Core.Readings;
using LoadForecast.Core.Samples;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Platform.Registry;
using NodaTime;

namespace LoadForecast.Worker.Tests.Live;

/// <summary>A few synthetic businesses, whose weekdays differ from their weekends. The clocks go forward on the sixth day after the start.</summary>
public abstract class SmallLiveTest : LiveTest
{
    protected static readonly LocalDate Start = new(2024, 3, 25);
    protected static readonly Dataset Sites = new SamplePortfolio(0, 4, Start.PlusDays(29), 70)
    {
        IntervalMinutes = 60,
    }.Generate();

    /// <summary>On the morning of the first day, with all the readings before it. Returns the entries' versions.</summary>
    protected Task<ModelVersion[]> BeginAsync(params string[] entries) => BeginAsync(new ForecastSpec(Horizon.Day), entries);

    protected async Task<ModelVersion[]> BeginAsync(ForecastSpec spec, params string[] entries)
    {
        await WaitUntilAsync(Start, "05:00");
        await UploadDaysAsync(Sites, Sites.FirstDay, Start.PlusDays(-1));
        return await BacktestAsync(spec, entries);
    }

    /// <summary>Goes to a later morning, and uploads the readings up to it.</summary>
    protected async Task CatchUpAsync(int day)
    {
        Clock.Now = (Start.PlusDays(day) + new LocalTime(5, 0)).InZoneLeniently(London).ToDateTimeOffset();
        await UploadDaysAsync(Sites, Start, Start.PlusDays(day - 1));
        await SettleAsync();
    }
}
