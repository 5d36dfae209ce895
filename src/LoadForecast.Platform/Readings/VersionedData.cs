using LoadForecast.Core.Customers;
using LoadForecast.Core.Time;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Uploads;
using Microsoft.EntityFrameworkCore;
using NodaTime;

namespace LoadForecast.Platform.Readings;

/// <summary>Reads a version's holidays or attributes.</summary>
public static class VersionedData
{
    /// <summary>The uploaded holidays and a region's.</summary>
    public static async Task<IEnumerable<LocalDate>> ReadHolidaysAsync(
        this PlatformDb db,
        Guid portfolioId,
        int number,
        string? holidayRegion,
        CancellationToken cancellation
    )
    {
        List<byte[]> blocks = await Context(db, portfolioId, number, UploadKind.Holidays).ToListAsync(cancellation);
        return blocks
            .SelectMany(ContextCodec.Holidays)
            .Concat(holidayRegion is null ? [] : HolidayRegion.Named(holidayRegion).Days.AsEnumerable());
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
    )
    {
        List<byte[]> blocks = await Context(db, portfolioId, number, UploadKind.Attributes).ToListAsync(cancellation);
        return blocks
            .SelectMany(ContextCodec.Attributes)
            .GroupBy(meter => meter.Key, meter => meter.Value)
            .ToDictionary(
                meter => meter.Key,
                meter => meter.Reverse().Aggregate(new Dictionary<string, string>(), MeterAttributes.Merge)
            );
    }

    // The newest upload comes first, and so wins.
    private static IQueryable<byte[]> Context(PlatformDb db, Guid portfolioId, int number, UploadKind kind) =>
        from version in db.VersionsIn(portfolioId, number)
        join block in db.ContextBlocks on version.Id equals block.VersionId
        where block.Kind == kind
        orderby version.Number descending
        select block.Data;
}
