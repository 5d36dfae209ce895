using System.Runtime.CompilerServices;
using LoadForecast.Evaluation.Monitoring;
using LoadForecast.Forecasting.Predictions;
using LoadForecast.Platform.Readings;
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

    /// <summary>The block that has a meter, or null if none has.</summary>
    public static async Task<(int Position, IssuedSeries[] Meters)?> FindMeterForecastAsync(
        this PlatformDb db,
        IssuedForecast forecast,
        ForecastFacts facts,
        string meterId,
        CancellationToken cancellation
    )
    {
        List<int> numbers = await db
            .RosterEntries.Where(entry => entry.PortfolioId == forecast.PortfolioId && entry.MeterId == meterId)
            .Select(entry => entry.Number)
            .ToListAsync(cancellation);
        foreach (
            int position in numbers
                .Select(number => (int?)Roster.PartitionOf(number))
                .DefaultIfEmpty()
                .SelectMany(partition => facts.PositionsOf(meterId, partition))
                .Distinct()
        )
        {
            IssuedSeries[] block = await db.ReadForecastBlockAsync(forecast.Id, position, cancellation);
            if (Array.Exists(block, meter => meter.Id == meterId))
            {
                return (position, block);
            }
        }

        return null;
    }

    /// <summary>Some meters' forecasts, from the blocks at some positions.</summary>
    public static async Task<List<IssuedSeries>> ReadMeterForecastsAsync(
        this PlatformDb db,
        Guid forecastId,
        IEnumerable<int> positions,
        Func<string, bool> isWanted,
        CancellationToken cancellation
    )
    {
        List<IssuedSeries> meters = [];
        foreach (int position in positions)
        {
            meters.AddRange(
                (await db.ReadForecastBlockAsync(forecastId, position, cancellation)).Where(meter => isWanted(meter.Id))
            );
        }

        return meters;
    }

    /// <summary>Every meter's forecast, a partition after the other, and within it in the order of the ids. Few are in memory at once.</summary>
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

    internal static async Task<ForecastView> ReadForecastAsync(
        this PlatformDb db,
        Guid forecastId,
        DateTime now,
        CancellationToken cancellation
    )
    {
        ForecastLine line = (
            await db.LinesAsync(db.IssuedForecasts.Where(forecast => forecast.Id == forecastId), now, cancellation)
        ).SingleOrDefault() ?? throw new NotFoundException("forecast");
        return new ForecastView(
            line,
            ForecastFacts.Load(line.Forecast.Facts),
            await db.ReadForecastBlockAsync(forecastId, 0, cancellation),
            await db.ZoneAsync(line.Forecast.PortfolioId, cancellation)
        );
    }

    /// <param name="forecasts">Of one portfolio.</param>
    internal static async Task<List<ForecastLine>> LinesAsync(
        this PlatformDb db,
        IQueryable<IssuedForecast> forecasts,
        DateTime now,
        CancellationToken cancellation
    )
    {
        var rows = await forecasts
            .Select(forecast => new
            {
                Forecast = forecast,
                Version = db
                    .ModelVersions.Where(version => version.Id == forecast.VersionId)
                    .Select(version => new { version.Number, version.Model })
                    .First(),
                Channel = db
                    .DataVersions.Where(data => data.PortfolioId == forecast.PortfolioId && data.Number == forecast.DataVersion)
                    .Select(data => data.Channel)
                    .First(),
                Horizon = db.Deployments.Where(live => live.Id == forecast.DeploymentId).Select(live => live.Horizon).First(),
                Score = db
                    .ForecastScores.Where(score => score.ForecastId == forecast.Id)
                    .Select(score => score.Data)
                    .FirstOrDefault(),
            })
            .ToListAsync(cancellation);
        IQueryable<IssuedForecast>? notWithdrawn = null;
        List<ForecastLine> lines = [];
        foreach (var row in rows)
        {
            notWithdrawn ??= await db.NotWithdrawnAsync(row.Forecast.PortfolioId, now, cancellation);
            lines.Add(
                new ForecastLine(
                    row.Forecast,
                    row.Version.Number,
                    row.Version.Model,
                    row.Score is null ? null : LiveScore.Load(row.Score),
                    row.Horizon,
                    row.Channel,
                    await notWithdrawn.StatusOfAsync(row.Forecast, now, cancellation)
                )
            );
        }

        return lines;
    }
}
