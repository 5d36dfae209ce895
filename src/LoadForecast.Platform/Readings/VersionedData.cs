using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Uploads;
using Microsoft.EntityFrameworkCore;
using NodaTime;

namespace LoadForecast.Platform.Readings;

/// <summary>Reads a version's whole dataset, or its weather, holidays or attributes.</summary>
public static class VersionedData
{
    /// <summary>What the models see: the readings once cleaned, with weather and holidays.</summary>
    public static async Task<Dataset> ReadDatasetAsync(
        this PlatformDb db,
        Guid portfolioId,
        int number,
        string? holidayRegion,
        CancellationToken cancellation
    ) =>
        new(
            (await db.VersionAsync(portfolioId, number, cancellation)).Grid!.Value,
            await db.ZoneAsync(portfolioId, cancellation),
            await db.ReadCleanedAsync(portfolioId, number, cancellation).ToListAsync(cancellation),
            await db.ReadWeatherAsync(portfolioId, number, cancellation),
            await db.ReadHolidaysAsync(portfolioId, number, holidayRegion, cancellation)
        );

    /// <summary>The uploaded holidays and a region's.</summary>
    public static async Task<IEnumerable<LocalDate>> ReadHolidaysAsync(
        this PlatformDb db,
        Guid portfolioId,
        int number,
        string? holidayRegion,
        CancellationToken cancellation
    ) =>
        (await Context(db, portfolioId, number, UploadKind.Holidays).ToListAsync(cancellation))
            .SelectMany(ContextCodec.Holidays)
            .Concat(holidayRegion is null ? [] : HolidayRegion.Named(holidayRegion).Days.AsEnumerable());

    /// <summary>The weather on the version's grid. There is none while there are no readings.</summary>
    public static async Task<Weather> ReadWeatherAsync(
        this PlatformDb db,
        Guid portfolioId,
        int number,
        CancellationToken cancellation
    ) =>
        (await db.VersionAsync(portfolioId, number, cancellation)).Grid is { } grid
            ? await db.ReadWeatherWithAsync(portfolioId, number, [], grid, cancellation)
            : default;

    /// <summary>The weather as it will be once some records have been added to a version.</summary>
    public static async Task<Weather> ReadWeatherWithAsync(
        this PlatformDb db,
        Guid portfolioId,
        int number,
        IEnumerable<WeatherRecord> added,
        TimeGrid grid,
        CancellationToken cancellation
    ) =>
        WeatherRecord.Align(
            await RecordedWeatherAsync(db, portfolioId, number, added, cancellation),
            grid,
            await db.ZoneAsync(portfolioId, cancellation)
        );

    /// <summary>The recorded weather and the weather forecasts, as far as a live forecast from an origin may know them.</summary>
    public static async Task<WeatherOutlook> ReadOutlookAsync(
        this PlatformDb db,
        DataVersion version,
        Instant origin,
        Instant now,
        CancellationToken cancellation
    )
    {
        var forecasts = await (
            from each in db.VersionsIn(version.PortfolioId, version.Number)
            join block in db.ContextBlocks on each.Id equals block.VersionId
            join upload in db.Uploads on each.UploadId equals upload.Id
            where block.Kind == UploadKind.WeatherForecast
            orderby each.Number descending
            select new { upload.CreatedAt, block.Data }
        ).ToListAsync(cancellation);
        return WeatherOutlook.For(
            origin,
            now,
            await RecordedWeatherAsync(db, version.PortfolioId, version.Number, [], cancellation),
            forecasts.Select(each => new WeatherForecast(
                Instant.FromDateTimeUtc(each.CreatedAt),
                [.. ContextCodec.Weather(each.Data)]
            ))
        );
    }

    public static Task<byte[]?> NewestContextAsync(
        this PlatformDb db,
        Guid portfolioId,
        int number,
        UploadKind kind,
        CancellationToken cancellation
    ) => Context(db, portfolioId, number, kind).FirstOrDefaultAsync(cancellation);

    internal static async Task<Dictionary<string, Dictionary<string, string>>> AttributesAsync(
        PlatformDb db,
        Guid portfolioId,
        int number,
        CancellationToken cancellation
    ) =>
        (await Context(db, portfolioId, number, UploadKind.Attributes).ToListAsync(cancellation))
            .SelectMany(ContextCodec.Attributes)
            .GroupBy(meter => meter.Key, meter => meter.Value)
            .ToDictionary(meter => meter.Key, meter => meter.SelectMany(all => all).DistinctBy(pair => pair.Key).ToDictionary());

    private static async Task<IEnumerable<WeatherRecord>> RecordedWeatherAsync(
        PlatformDb db,
        Guid portfolioId,
        int number,
        IEnumerable<WeatherRecord> added,
        CancellationToken cancellation
    )
    {
        List<byte[]> blocks = await Context(db, portfolioId, number, UploadKind.Weather).ToListAsync(cancellation);
        return added.Concat(blocks.SelectMany(ContextCodec.Weather)).DistinctBy(record => (record.Time, record.IsWholeDay));
    }

    // The newest upload comes first, and so wins.
    private static IQueryable<byte[]> Context(PlatformDb db, Guid portfolioId, int number, UploadKind kind) =>
        from version in db.VersionsIn(portfolioId, number)
        join block in db.ContextBlocks on version.Id equals block.VersionId
        where block.Kind == kind
        orderby version.Number descending
        select block.Data;
}
