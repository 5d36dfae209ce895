using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Readings;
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
    /// <summary>The version's grid, or hours while there are no readings.</summary>
    public static TimeGrid WeatherGrid(this DataVersion version) => version.Grid ?? new TimeGrid(60);

    /// <summary>The meters that have readings, with their attributes but without the readings.</summary>
    public static async Task<Meter[]> MetersToLocateAsync(this PlatformDb db, DataVersion version, CancellationToken cancellation)
    {
        var attributes = await VersionedData.AttributesAsync(db, version.PortfolioId, version.Number, cancellation);
        IReadOnlyList<string> ids = await db.MeterIdsAsync(version.PortfolioId, version.Number, cancellation);
        return [.. ids.Select(id => new Meter(id, default) { Attributes = attributes.GetValueOrDefault(id) ?? [] })];
    }

    /// <summary>Every record and every issue, on the <see cref="WeatherGrid"/>.</summary>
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
        return new WeatherArchive(rows.Concat(added ?? []), version.WeatherGrid(), zone);
    }
}
