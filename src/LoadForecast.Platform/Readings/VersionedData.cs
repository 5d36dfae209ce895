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
    public static Task<DataVersion?> LatestVersionAsync(this PlatformDb db, Guid portfolioId, CancellationToken cancellation) =>
        db
            .DataVersions.Where(version => version.PortfolioId == portfolioId)
            .OrderByDescending(version => version.Number)
            .FirstOrDefaultAsync(cancellation);

    /// <summary>The newest committed block of each meter and month.</summary>
    public static async Task<Dictionary<(string Meter, int Month), Series>> ReadBlocksAsync(
        this PlatformDb db,
        Guid portfolioId,
        int number,
        CancellationToken cancellation
    )
    {
        var committed =
            from version in Versions(db, portfolioId, number)
            join block in db.ReadingBlocks
                on new { version.UploadId, version.Attempt } equals new { block.UploadId, block.Attempt }
            orderby version.Number descending
            select new
            {
                block.MeterId,
                block.Month,
                block.Data,
            };
        Dictionary<(string, int), Series> newest = [];
        await foreach (var block in committed.AsAsyncEnumerable().WithCancellation(cancellation))
        {
            if (!newest.ContainsKey((block.MeterId, block.Month)))
            {
                newest[(block.MeterId, block.Month)] = SeriesCodec.Decode(block.Data)[0];
            }
        }

        return newest;
    }

    public static async Task<Dataset> ReadDatasetAsync(
        this PlatformDb db,
        Guid portfolioId,
        int number,
        string? holidayRegion,
        CancellationToken cancellation
    )
    {
        Portfolio portfolio = await db.GetAsync<Portfolio>(portfolioId, cancellation);
        TimeGrid grid = (await Versions(db, portfolioId, number).SingleAsync(version => version.Number == number, cancellation))
            .Grid!
            .Value;
        DateTimeZone zone = TimeZones.Named(portfolio.TimeZone);
        ILookup<UploadKind, byte[]> context = await ContextAsync(db, portfolioId, number, cancellation);

        // The newest upload comes first, and so wins.
        ILookup<string, KeyValuePair<string, string>> attributes = context[UploadKind.Attributes]
            .SelectMany(ContextCodec.Attributes)
            .SelectMany(meter => meter.Value.Select(attribute => (Meter: meter.Key, attribute)))
            .ToLookup(row => row.Meter, row => row.attribute);
        IEnumerable<Meter> meters = (await db.ReadBlocksAsync(portfolioId, number, cancellation))
            .GroupBy(block => block.Key.Meter, block => block.Value)
            .Select(blocks => new Meter(blocks.Key, Series.Overlay(blocks))
            {
                Attributes = attributes[blocks.Key].DistinctBy(pair => pair.Key).ToDictionary(),
            });
        return new Dataset(
            grid,
            zone,
            meters,
            Align(context[UploadKind.Weather], grid, zone),
            context[UploadKind.Holidays]
                .SelectMany(ContextCodec.Holidays)
                .Concat(holidayRegion is null ? [] : HolidayRegion.Named(holidayRegion).Days.AsEnumerable())
        );
    }

    /// <summary>The weather as it will be once a block that is not yet saved has been added to a version.</summary>
    public static async Task<Weather> ReadWeatherWithAsync(
        this PlatformDb db,
        Portfolio portfolio,
        int number,
        byte[] added,
        TimeGrid grid,
        CancellationToken cancellation
    ) =>
        Align(
            [added, .. (await ContextAsync(db, portfolio.Id, number, cancellation))[UploadKind.Weather]],
            grid,
            TimeZones.Named(portfolio.TimeZone)
        );

    private static Weather Align(IEnumerable<byte[]> newestFirst, TimeGrid grid, DateTimeZone zone) =>
        WeatherRecord.Align(
            newestFirst.SelectMany(ContextCodec.Weather).DistinctBy(record => (record.Time, record.IsWholeDay)),
            grid,
            zone
        );

    private static async Task<ILookup<UploadKind, byte[]>> ContextAsync(
        PlatformDb db,
        Guid portfolioId,
        int number,
        CancellationToken cancellation
    ) =>
        (
            await (
                from version in Versions(db, portfolioId, number)
                join block in db.ContextBlocks on version.UploadId equals block.UploadId
                orderby version.Number descending
                select new { block.Kind, block.Data }
            ).ToListAsync(cancellation)
        ).ToLookup(block => block.Kind, block => block.Data);

    private static IQueryable<DataVersion> Versions(PlatformDb db, Guid portfolioId, int number) =>
        db.DataVersions.Where(version => version.PortfolioId == portfolioId && version.Number <= number);
}
