using LoadForecast.Core.Quality;
using LoadForecast.Core.Readings;
using LoadForecast.Platform.Quality;
using LoadForecast.Platform.Readings;
using LoadForecast.Platform.Storage;
using LoadForecast.Worker.Partitions;
using NodaTime;

namespace LoadForecast.Worker.Training;

/// <summary>The meters that a run or a refit learns from. It reads those that are asked for, and keeps none.</summary>
/// <param name="From">Earlier readings are left out.</param>
internal sealed record TrainingData(
    VersionData Version,
    Plausibility Plausibility,
    HashSet<string> Ids,
    EventHours Events,
    LocalDate? From
)
{
    public static async Task<TrainingData> ReadAsync(
        PlatformDb db,
        DataKey key,
        MeterSelection selection,
        int seed,
        EventHours events,
        LocalDate? from
    )
    {
        var version = await VersionData.ReadAsync(db, key.PortfolioId, key.Version, key.HolidayRegion, CancellationToken.None);
        MeterBook book = version.Book;
        Meter[] customers = [.. book.Roster.Ids.Select(book.Describe), .. selection.Sample is null ? book.Unread : []];
        return new TrainingData(
            version,
            await db.ReadPlausibilityAsync(book, CancellationToken.None),
            [.. (selection == MeterSelection.All ? customers : selection.Of(customers, seed)).Select(meter => meter.Id)],
            events,
            from
        );
    }

    public async Task<Dataset> OfAsync(PlatformDb db, IEnumerable<string> ids, CancellationToken cancellation)
    {
        Dataset data = Events.MarkIn(await Version.WholeAsync(db, Plausibility, ids.Where(Ids.Contains), cancellation));
        return From is { } day ? data.From(day) : data;
    }

    /// <summary>Each is read as it is reached, so this is for a thread that may wait.</summary>
    public IEnumerable<Dataset> Partitions(PlatformDb db, CancellationToken cancellation) =>
        Version.Partitions.Select(partition =>
            OfAsync(
                    db,
                    [.. Version.Book.Roster.IdsIn(partition), .. Version.Book.UnreadIn(partition).Select(meter => meter.Id)],
                    cancellation
                )
                .GetAwaiter()
                .GetResult()
        );
}
