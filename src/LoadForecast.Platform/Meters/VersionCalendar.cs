using LoadForecast.Core.Time;
using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.Readings;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Uploads;
using Microsoft.EntityFrameworkCore;
using NodaTime;

namespace LoadForecast.Platform.Meters;

public static class VersionCalendar
{
    /// <summary>The local days of a version that has readings, with the holidays that a new run would use.</summary>
    public static async Task<LocalCalendar> ReadCalendarAsync(
        this PlatformDb db,
        DataVersion data,
        CancellationToken cancellation
    )
    {
        Portfolio portfolio = await db.GetAsync<Portfolio>(data.PortfolioId, cancellation);
        List<byte[]> uploaded = await (
            from version in db.VersionsIn(data.PortfolioId, data.Number)
            join block in db.ContextBlocks on version.UploadId equals block.UploadId
            where block.Kind == UploadKind.Holidays
            select block.Data
        ).ToListAsync(cancellation);
        (TimeGrid grid, DateTimeZone zone) = (data.Grid!.Value, TimeZones.Named(portfolio.TimeZone));
        int StartOf(DateOnly day) => grid.StepFrom(zone.AtStartOfDay(LocalDate.FromDateOnly(day)).ToInstant());
        return new LocalCalendar(
            grid,
            zone,
            uploaded
                .SelectMany(ContextCodec.Holidays)
                .Concat(portfolio.HolidayRegion is { } region ? HolidayRegion.Named(region).Days.AsEnumerable() : []),
            StartOf(data.FirstDay!.Value),
            StartOf(data.LastDay!.Value)
        );
    }
}
