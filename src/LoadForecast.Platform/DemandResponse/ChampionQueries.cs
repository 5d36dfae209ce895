using LoadForecast.Core.Time;
using LoadForecast.DemandResponse.Targeting;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Predictions;
using LoadForecast.Platform.Forecasts;
using LoadForecast.Platform.Registry;
using LoadForecast.Platform.Storage;
using Microsoft.EntityFrameworkCore;
using NodaTime;

namespace LoadForecast.Platform.DemandResponse;

/// <summary>What a programme takes from the portfolio's champions.</summary>
public static class ChampionQueries
{
    /// <summary>Null unless it has a champion.</summary>
    public static Task<Deployment?> DayAheadAsync(this PlatformDb db, Guid portfolioId, CancellationToken cancellation) =>
        db.Deployments.SingleOrDefaultAsync(
            live => live.PortfolioId == portfolioId && live.Horizon == Horizon.Day && live.ChampionId != null,
            cancellation
        );

    /// <summary>The day-ahead champion's deployment, or else that of the champion with the fewest days. Null if there is neither.</summary>
    internal static async Task<Deployment?> DaysAheadAsync(this PlatformDb db, Guid portfolioId, CancellationToken cancellation)
    {
        List<Deployment> deployments = await db
            .Deployments.Where(live => live.PortfolioId == portfolioId && live.ChampionId != null)
            .ToListAsync(cancellation);
        return deployments.Where(live => live.Horizon.IsInDays).MinBy(live => live.Horizon.Count);
    }

    /// <summary>The forecasts that were issued for some days' windows, without those that a fallback made. Empty if there is no champion.</summary>
    public static async Task<WindowForecasts> WindowForecastsAsync(
        this PlatformDb db,
        Deployment? live,
        IReadOnlyList<WindowDay> days,
        TimeGrid grid,
        CancellationToken cancellation
    )
    {
        var windows = new WindowForecasts(days);
        if (live is null || days is [])
        {
            return windows;
        }

        foreach (
            IssuedForecast forecast in await db.StandingAfterAsync(
                live,
                grid.StartOf(days[0].Window.First).ToDateTimeUtc(),
                grid,
                cancellation
            )
        )
        {
            int first = grid.StepAt(Instant.FromDateTimeUtc(forecast.Origin));
            int end = grid.StepAt(Instant.FromDateTimeUtc(forecast.End));
            if (days.Any(day => day.Window.Overlaps(first, end)))
            {
                await foreach (IssuedSeries meter in db.ReadMeterForecastsAsync(forecast.Id, cancellation))
                {
                    windows.Add(meter.Id, meter.Forecast.WithoutFallbacks());
                }
            }
        }

        return windows;
    }

    /// <summary>The forecast that counts for each origin whose span ends after a time, oldest first.</summary>
    private static async Task<IssuedForecast[]> StandingAfterAsync(
        this PlatformDb db,
        Deployment live,
        DateTime time,
        TimeGrid grid,
        CancellationToken cancellation
    )
    {
        List<IssuedForecast> forecasts = await db.Standing(live.Id)
            .Where(forecast => forecast.End > time)
            .OrderBy(forecast => forecast.Origin)
            .ToListAsync(cancellation);
        return [.. forecasts.Where(forecast => ForecastFacts.Load(forecast.Facts).Grid == grid)];
    }
}
