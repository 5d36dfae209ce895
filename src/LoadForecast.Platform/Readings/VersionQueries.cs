using LoadForecast.Core.Time;
using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.Storage;
using Microsoft.EntityFrameworkCore;
using NodaTime;

namespace LoadForecast.Platform.Readings;

/// <summary>Adds and finds a portfolio's data versions, and the zone that their days are in.</summary>
public static class VersionQueries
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

    public static async Task<DateTimeZone> ZoneAsync(this PlatformDb db, Guid portfolioId, CancellationToken cancellation) =>
        TimeZones.Named((await db.GetAsync<Portfolio>(portfolioId, cancellation)).TimeZone);

    public static Task<DataVersion> VersionAsync(
        this PlatformDb db,
        Guid portfolioId,
        int number,
        CancellationToken cancellation
    ) => db.DataVersions.SingleAsync(version => version.PortfolioId == portfolioId && version.Number == number, cancellation);

    /// <summary>The meters that have readings, in order.</summary>
    public static async Task<IReadOnlyList<string>> MeterIdsAsync(
        this PlatformDb db,
        Guid portfolioId,
        int number,
        CancellationToken cancellation
    )
    {
        VersionReadings readings = await VersionReadings.OfAsync(db, portfolioId, number, cancellation);
        Roster roster = await readings.RosterAsync(db, cancellation);
        return roster.Ids;
    }

    public static IQueryable<Segment> SegmentsIn(this PlatformDb db, Guid portfolioId, int partition)
    {
        int first = partition * Roster.BundlesInPartition;
        int end = (partition + 1) * Roster.BundlesInPartition;
        return db.Segments.Where(segment =>
            segment.PortfolioId == portfolioId && segment.Bundle >= first && segment.Bundle < end
        );
    }

    /// <summary>The versions whose blocks make up a version: those up to it that had not been undone by then.</summary>
    internal static IQueryable<DataVersion> VersionsIn(this PlatformDb db, Guid portfolioId, int number) =>
        db.DataVersions.Where(version =>
            version.PortfolioId == portfolioId
            && version.Number <= number
            && (version.UndoneBy == null || version.UndoneBy > number)
        );
}
