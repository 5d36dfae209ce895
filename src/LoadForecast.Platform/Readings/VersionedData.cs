using LoadForecast.Core.Customers;
using LoadForecast.Core.Quality;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Platform.Meteorology;
using LoadForecast.Platform.Quality;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Uploads;
using Microsoft.EntityFrameworkCore;
using NodaTime;

namespace LoadForecast.Platform.Readings;

/// <summary>Reads a version's whole dataset, or its holidays or attributes.</summary>
public static class VersionedData
{
    /// <summary>What the models see: the plausible readings, with weather and holidays.</summary>
    /// <param name="advance">Hears of the share of the meters that has been read.</param>
    public static async Task<Dataset> ReadDatasetAsync(
        this PlatformDb db,
        Guid portfolioId,
        int number,
        string? holidayRegion,
        CancellationToken cancellation,
        Func<double, Task>? advance = null
    )
    {
        DataVersion version = await db.VersionAsync(portfolioId, number, cancellation);
        List<Meter> meters = [];
        await foreach (Meter meter in db.ReadSentAsync(portfolioId, number, cancellation))
        {
            meters.Add(meter);
            await (advance?.Invoke((double)meters.Count / version.Meters) ?? Task.CompletedTask);
        }

        Plausibility.Screen(meters, version.Grid!.Value, await db.ReadRulingsAsync(version, cancellation));
        meters.AddRange(await db.ReadUnreadCustomersAsync(portfolioId, number, cancellation));
        return new Dataset(
            version.Grid!.Value,
            await db.ZoneAsync(portfolioId, cancellation),
            meters,
            await db.ReadWeatherAsync(version, cancellation),
            await db.ReadHolidaysAsync(portfolioId, number, holidayRegion, cancellation)
        );
    }

    /// <summary>The meters that have supply dates or an annual use, but no readings yet.</summary>
    public static async Task<Meter[]> ReadUnreadCustomersAsync(
        this PlatformDb db,
        Guid portfolioId,
        int number,
        CancellationToken cancellation
    )
    {
        Meter[] contracted =
        [
            .. (await AttributesAsync(db, portfolioId, number, cancellation))
                .Select(meter => new Meter(meter.Key, default) { Attributes = meter.Value })
                .Where(meter => meter.IsContracted),
        ];
        if (contracted is [])
        {
            return [];
        }

        // Attributes that came before the readings could not be checked against their ids.
        IReadOnlyList<string> read = await db.MeterIdsAsync(portfolioId, number, cancellation);
        IEnumerable<string> misspelt = LookAlikeIds.Among(contracted.Select(meter => meter.Id), read).Select(pair => pair.Listed);
        return [.. contracted.ExceptBy(read.Concat(misspelt), meter => meter.Id)];
    }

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
            .ToDictionary(
                meter => meter.Key,
                meter => meter.Reverse().Aggregate(new Dictionary<string, string>(), MeterAttributes.Merge)
            );

    // The newest upload comes first, and so wins.
    private static IQueryable<byte[]> Context(PlatformDb db, Guid portfolioId, int number, UploadKind kind) =>
        from version in db.VersionsIn(portfolioId, number)
        join block in db.ContextBlocks on version.Id equals block.VersionId
        where block.Kind == kind
        orderby version.Number descending
        select block.Data;
}
