using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Time;
using LoadForecast.Platform.Readings;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Uploads;
using Microsoft.EntityFrameworkCore;
using NodaTime;

namespace LoadForecast.Platform.Meteorology;

/// <summary>Reads the weather of a data version.</summary>
public static class VersionedWeather
{
    /// <summary>On the version's grid, or by the hour while there are no readings.</summary>
    /// <param name="added">Rows to count as if the next upload had brought them.</param>
    public static async Task<WeatherArchive> ReadWeatherAsync(
        this PlatformDb db,
        DataVersion version,
        CancellationToken cancellation,
        IEnumerable<WeatherRecord>? added = null
    )
    {
        DateTimeZone zone = await db.ZoneAsync(version.PortfolioId, cancellation);
        var uploads = await (
            from each in db.VersionsIn(version.PortfolioId, version.Number)
            join block in db.ContextBlocks on each.Id equals block.VersionId
            join upload in db.Uploads on each.UploadId equals upload.Id
            where block.Kind == UploadKind.Weather || block.Kind == UploadKind.WeatherForecast
            orderby each.Number
            select new
            {
                upload.CreatedAt,
                block.Kind,
                block.Data,
            }
        ).ToListAsync(cancellation);
        IEnumerable<WeatherRecord> rows = uploads.SelectMany(upload =>
            WeatherCodec
                .Decode(upload.Data)
                .Select(row =>
                    row.ReceivedAt(Instant.FromDateTimeUtc(upload.CreatedAt), upload.Kind == UploadKind.WeatherForecast, zone)
                )
        );
        return new WeatherArchive(rows.Concat(added ?? []), version.Grid ?? new TimeGrid(60), zone);
    }
}
