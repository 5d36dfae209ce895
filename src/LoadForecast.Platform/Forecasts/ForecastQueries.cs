using System.Runtime.CompilerServices;
using LoadForecast.Forecasting.Predictions;
using LoadForecast.Platform.Storage;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Platform.Forecasts;

public static class ForecastQueries
{
    /// <summary>The forecast that counts for each origin: the last one issued in time, or if none was, the last of all.</summary>
    public static IQueryable<IssuedForecast> Standing(this PlatformDb db, Guid deploymentId)
    {
        IQueryable<IssuedForecast> all = db.IssuedForecasts.Where(forecast => forecast.DeploymentId == deploymentId);
        return all.Where(forecast =>
            forecast.Id
            == all.Where(other => other.Origin == forecast.Origin)
                .OrderBy(other => other.IssuedAt > other.Origin)
                .ThenByDescending(other => other.Number)
                .Select(other => other.Id)
                .First()
        );
    }

    /// <summary>Empty if there is no block at that position.</summary>
    public static async Task<IssuedSeries[]> ReadForecastBlockAsync(
        this PlatformDb db,
        Guid forecastId,
        int position,
        CancellationToken cancellation
    ) =>
        (
            await db
                .ForecastBlocks.AsNoTracking()
                .SingleOrDefaultAsync(block => block.ForecastId == forecastId && block.Position == position, cancellation)
        )?.Decode() ?? [];

    /// <summary>Every meter's forecast, in the order of the ids. Few are in memory at once.</summary>
    public static async IAsyncEnumerable<IssuedSeries> ReadMeterForecastsAsync(
        this PlatformDb db,
        Guid forecastId,
        [EnumeratorCancellation] CancellationToken cancellation
    )
    {
        for (int position = 1; await db.ReadForecastBlockAsync(forecastId, position, cancellation) is [_, ..] meters; position++)
        {
            foreach (IssuedSeries meter in meters)
            {
                yield return meter;
            }
        }
    }
}
