using LoadForecast.Core.Time;
using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.Readings;
using LoadForecast.Platform.Storage;
using NodaTime;

namespace LoadForecast.Platform.Meters;

public static class VersionCalendar
{
    /// <summary>The local days of a version that has readings, with the holidays that a new run would use.</summary>
    public static async Task<LocalCalendar> ReadCalendarAsync(
        this PlatformDb db,
        DataVersion data,
        CancellationToken cancellation
    ) =>
        await db.ReadCalendarAsync(
            data,
            (await db.GetAsync<Portfolio>(data.PortfolioId, cancellation)).HolidayRegion,
            cancellation
        );

    /// <summary>The same with the uploaded holidays and a given region's.</summary>
    public static async Task<LocalCalendar> ReadCalendarAsync(
        this PlatformDb db,
        DataVersion data,
        string? holidayRegion,
        CancellationToken cancellation
    )
    {
        TimeGrid grid = data.Grid!.Value;
        DateTimeZone zone = await db.ZoneAsync(data.PortfolioId, cancellation);
        int StartOf(DateOnly day) => grid.FirstStepOf(LocalDate.FromDateOnly(day), zone);
        return new LocalCalendar(
            grid,
            zone,
            await db.ReadHolidaysAsync(data.PortfolioId, data.Number, holidayRegion, cancellation),
            StartOf(data.FirstDay!.Value),
            StartOf(data.LastDay!.Value)
        );
    }
}
