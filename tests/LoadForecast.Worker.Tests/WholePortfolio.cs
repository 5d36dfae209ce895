using LoadForecast.Core.Quality;
using LoadForecast.Core.Readings;
using LoadForecast.Platform.Readings;
using LoadForecast.Platform.Storage;

namespace LoadForecast.Worker.Tests;

internal static class WholePortfolio
{
    /// <summary>A version in memory, judged in one go as the command line does it. It uses nothing that is settled, and no partitions.</summary>
    public static async Task<Dataset> ReadDatasetAsync(
        this PlatformDb db,
        Guid portfolioId,
        int number,
        string? holidayRegion,
        CancellationToken cancellation
    )
    {
        (MeterBook book, var calendar, var weather, _) = await VersionData.ReadAsync(
            db,
            portfolioId,
            number,
            holidayRegion,
            cancellation
        );
        List<Meter> meters =
        [
            .. (await book.SentAsync(db, book.Roster.Ids, StepRange.All, cancellation)).Select(sent => sent.Meter),
        ];
        Plausibility.Screen(meters, book.Grid, book.Rulings);
        return new Dataset(book.Grid, calendar.Zone, [.. meters, .. book.Unread], weather, calendar.Holidays);
    }
}
