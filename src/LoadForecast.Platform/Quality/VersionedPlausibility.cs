using LoadForecast.Core.Quality;
using LoadForecast.Core.Time;
using LoadForecast.Platform.Readings;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Uploads;
using Microsoft.EntityFrameworkCore;
using NodaTime;

namespace LoadForecast.Platform.Quality;

/// <summary>Sets up the plausibility stage for a data version that has readings.</summary>
public static class VersionedPlausibility
{
    /// <summary>Surveys all the partitions, unless the version's summary has done that.</summary>
    public static async Task<Plausibility> ReadPlausibilityAsync(
        this PlatformDb db,
        MeterBook book,
        CancellationToken cancellation
    )
    {
        if (await db.StoredSignsAsync(book.Version, cancellation) is not { } signs)
        {
            var survey = new PortfolioSurvey(book.Grid, book.Rulings);
            foreach (int partition in book.Roster.Partitions)
            {
                survey.Add(await PartitionSurvey.OfAsync(db, book, partition, keep: null, cancellation));
            }

            signs = survey.Signs();
        }

        return new Plausibility(book.Grid, book.Rulings, signs);
    }

    public static async Task<Plausibility> ReadPlausibilityAsync(
        this PlatformDb db,
        DataVersion version,
        CancellationToken cancellation
    )
    {
        MeterBook book = await MeterBook.ReadAsync(db, version, cancellation);
        return await db.ReadPlausibilityAsync(book, cancellation);
    }

    /// <summary>Null unless the version's summary is there.</summary>
    public static Task<PortfolioSigns?> StoredSignsAsync(
        this PlatformDb db,
        DataVersion version,
        CancellationToken cancellation
    ) => SignsAsync(db, version.PortfolioId, version.Number, cancellation);

    /// <summary>For a page, which cannot wait for a survey. It goes by the latest summary's.</summary>
    internal static async Task<Plausibility> ReadLatestPlausibilityAsync(
        this PlatformDb db,
        MeterBook book,
        CancellationToken cancellation
    ) =>
        new(
            book.Grid,
            book.Rulings,
            await SignsAsync(db, book.Version.PortfolioId, number: null, cancellation) ?? PortfolioSigns.None
        );

    internal static async Task<Rulings> ReadRulingsAsync(this PlatformDb db, DataVersion version, CancellationToken cancellation)
    {
        var calendar = new LocalCalendar(version.Grid!.Value, await db.ZoneAsync(version.PortfolioId, cancellation));
        List<Ruling> rulings = await db
            .Rulings.Where(ruling => ruling.PortfolioId == version.PortfolioId && ruling.FromVersion <= version.Number)
            .Where(ruling => ruling.WithdrawnBy == null || ruling.WithdrawnBy > version.Number)
            .ToListAsync(cancellation);
        DateTime? received = await (
            from import in db.VersionsIn(version.PortfolioId, version.Number)
            join upload in db.Uploads on import.UploadId equals upload.Id
            where upload.Kind == UploadKind.Readings
            select (DateTime?)upload.CreatedAt
        ).MaxAsync(cancellation);
        return new Rulings(
            [.. from ruling in rulings where ruling.Kind == RulingKind.Abnormal select StepRange.Of(ruling.Days, calendar)],
            [.. rulings.SelectMany(ruling => ruling.ReadAcceptances())],
            received is { } time ? calendar.Grid.StepAt(Instant.FromDateTimeUtc(time)) : null
        )
        {
            Zone = calendar.Zone,
        };
    }

    private static async Task<PortfolioSigns?> SignsAsync(
        PlatformDb db,
        Guid portfolioId,
        int? number,
        CancellationToken cancellation
    ) =>
        await (
            from summary in db.PortfolioSummaries
            where summary.PortfolioId == portfolioId && (number == null || summary.DataVersion == number)
            join report in db.SuspectReports on summary.Id equals report.SummaryId
            select report.Signs
        ).SingleOrDefaultAsync(cancellation)
            is { } stored
            ? SuspectReport.ReadSigns(stored)
            : null;
}
