using System.Collections.ObjectModel;
using System.Runtime.CompilerServices;
using LoadForecast.Core.Live;
using LoadForecast.Core.Metering;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Uploads;
using Microsoft.EntityFrameworkCore;
using NodaTime;

namespace LoadForecast.Platform.Readings;

/// <summary>Reads a portfolio's data as it was at a version.</summary>
public static class VersionedData
{
    /// <summary>Adds a version to what the context will save. Every change of a portfolio's data ends here.</summary>
    public static void AddVersion(this PlatformDb db, DataVersion version)
    {
        db.DataVersions.Add(version);
        db.Jobs.Add(Meters.PortfolioSummary.JobFor(version, DateTime.UtcNow));
    }

    public static Task<DataVersion?> LatestVersionAsync(this PlatformDb db, Guid portfolioId, CancellationToken cancellation) =>
        db
            .DataVersions.Where(version => version.PortfolioId == portfolioId)
            .OrderByDescending(version => version.Number)
            .FirstOrDefaultAsync(cancellation);

    /// <summary>The meters that have readings in the portfolio's channel, in the order of their ids. Few are in memory at once.</summary>
    public static IAsyncEnumerable<StoredMeter> ReadMetersAsync(
        this PlatformDb db,
        Guid portfolioId,
        int number,
        CancellationToken cancellation
    ) => MetersAsync(db, portfolioId, number, only: null, meter => meter, cancellation);

    /// <summary>The same meters as the models see them.</summary>
    public static IAsyncEnumerable<Meter> ReadCleanedAsync(
        this PlatformDb db,
        Guid portfolioId,
        int number,
        CancellationToken cancellation
    ) => MetersAsync(db, portfolioId, number, only: null, meter => meter.Cleaned, cancellation);

    public static async Task<StoredMeter?> ReadMeterAsync(
        this PlatformDb db,
        Guid portfolioId,
        int number,
        string meterId,
        CancellationToken cancellation
    ) => await MetersAsync(db, portfolioId, number, meterId, meter => meter, cancellation).FirstOrDefaultAsync(cancellation);

    /// <summary>What the models see: the readings once cleaned, with weather and holidays.</summary>
    public static async Task<Dataset> ReadDatasetAsync(
        this PlatformDb db,
        Guid portfolioId,
        int number,
        string? holidayRegion,
        CancellationToken cancellation
    ) =>
        new(
            (await VersionAsync(db, portfolioId, number, cancellation)).Grid!.Value,
            await ZoneAsync(db, portfolioId, cancellation),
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
        (await VersionAsync(db, portfolioId, number, cancellation)).Grid is { } grid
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
            added
                .Concat(
                    (await Context(db, portfolioId, number, UploadKind.Weather).ToListAsync(cancellation)).SelectMany(
                        ContextCodec.Weather
                    )
                )
                .DistinctBy(record => (record.Time, record.IsWholeDay)),
            grid,
            await ZoneAsync(db, portfolioId, cancellation)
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
            (await Context(db, version.PortfolioId, version.Number, UploadKind.Weather).ToListAsync(cancellation))
                .SelectMany(ContextCodec.Weather)
                .DistinctBy(record => (record.Time, record.IsWholeDay)),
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

    /// <summary>The versions whose blocks make up a version: those up to it that had not been undone by then.</summary>
    internal static IQueryable<DataVersion> VersionsIn(this PlatformDb db, Guid portfolioId, int number) =>
        db.DataVersions.Where(version =>
            version.PortfolioId == portfolioId
            && version.Number <= number
            && (version.UndoneBy == null || version.UndoneBy > number)
        );

    private static async IAsyncEnumerable<T> MetersAsync<T>(
        PlatformDb db,
        Guid portfolioId,
        int number,
        string? only,
        Func<StoredMeter, T> select,
        [EnumeratorCancellation] CancellationToken cancellation
    )
        where T : class
    {
        DataVersion version = await VersionAsync(db, portfolioId, number, cancellation);
        Dictionary<string, Dictionary<string, string>> attributes = await AttributesAsync(db, portfolioId, number, cancellation);
        IReadOnlyList<string> ids = only is null ? await db.MeterIdsAsync(portfolioId, number, cancellation) : [only];
        foreach (string[] some in ids.Chunk(BlockQueries.MetersAtOnce))
        {
            ILookup<string, ReadingBlock> blocks = (
                await db.ReadBlocksAsync(portfolioId, number, some, (0, int.MaxValue), cancellation)
            ).ToLookup(block => block.MeterId);

            // Decoding and cleaning take far longer than the query, so the meters share the cores.
            foreach (
                T? meter in await Task.WhenAll(some.Where(blocks.Contains).Select(id => Task.Run(() => Decode(id, blocks[id]))))
            )
            {
                if (meter is not null)
                {
                    yield return meter;
                }
            }
        }

        T? Decode(string id, IEnumerable<ReadingBlock> blocks)
        {
            var sent = new MeterReadings(id, version.Grid!.Value, BlockQueries.Registers(blocks));
            IReadOnlyDictionary<string, string> own = attributes.TryGetValue(id, out var known)
                ? known
                : ReadOnlyDictionary<string, string>.Empty;
            return sent.Whole(version.Channel) is { Kwh.IsEmpty: false } readings
                ? select(new StoredMeter(id, readings, sent.Grid, own))
                : null;
        }
    }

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

    // The newest upload comes first, and so wins.
    private static IQueryable<byte[]> Context(PlatformDb db, Guid portfolioId, int number, UploadKind kind) =>
        from version in db.VersionsIn(portfolioId, number)
        join block in db.ContextBlocks on version.Id equals block.VersionId
        where block.Kind == kind
        orderby version.Number descending
        select block.Data;

    private static Task<DataVersion> VersionAsync(PlatformDb db, Guid portfolioId, int number, CancellationToken cancellation) =>
        db.DataVersions.SingleAsync(version => version.PortfolioId == portfolioId && version.Number == number, cancellation);

    public static async Task<DateTimeZone> ZoneAsync(this PlatformDb db, Guid portfolioId, CancellationToken cancellation) =>
        TimeZones.Named((await db.GetAsync<Portfolio>(portfolioId, cancellation)).TimeZone);
}
