using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Quality;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Platform.Meteorology;
using LoadForecast.Platform.Meters;
using LoadForecast.Platform.Quality;
using LoadForecast.Platform.Storage;

namespace LoadForecast.Platform.Readings;

/// <summary>Gives a data version's meters as models see them, a partition at a time. It holds no readings, and threads may share it.</summary>
public sealed record VersionData(MeterBook Book, LocalCalendar Calendar, WeatherArchive Weather, MeterLocator Locator)
{
    public IReadOnlyList<int> Partitions => Book.Roster.Partitions;

    public static async Task<VersionData> ReadAsync(
        PlatformDb db,
        Guid portfolioId,
        int number,
        string? holidayRegion,
        CancellationToken cancellation
    )
    {
        DataVersion version = await db.VersionAsync(portfolioId, number, cancellation);
        MeterBook book = await MeterBook.ReadAsync(db, version, cancellation);
        WeatherArchive weather = await db.ReadWeatherAsync(version, cancellation);
        return new VersionData(
            book,
            await db.ReadCalendarAsync(version, holidayRegion, cancellation),
            weather,
            new MeterLocator(
                weather,
                weather.Locations.Count > 1 ? book.Roster.Ids.Select(book.Describe).Concat(book.Unread) : []
            )
        );
    }

    /// <summary>Some meters as a partition of this portfolio.</summary>
    /// <param name="first">The step from which their readings are whole.</param>
    public Dataset Of(IEnumerable<Meter> meters, int first = int.MinValue) =>
        Dataset.Partition(meters, first, Calendar, Weather, Locator);

    /// <summary>Any customers, of any partitions, with their whole history.</summary>
    public async Task<Dataset> WholeAsync(
        PlatformDb db,
        Plausibility plausibility,
        IEnumerable<string> ids,
        CancellationToken cancellation
    )
    {
        HashSet<string> wanted = [.. ids];
        List<Meter> meters = [.. Book.Unread.Where(meter => wanted.Contains(meter.Id))];
        foreach (
            IGrouping<int, string> partition in wanted
                .Where(Book.Roster.Numbers.ContainsKey)
                .GroupBy(id => Roster.PartitionOf(Book.Roster.Numbers[id]))
        )
        {
            meters.AddRange(
                (await Book.SentAsync(db, partition, StepRange.All, cancellation)).Select(sent => plausibility.Apply(sent.Meter))
            );
        }

        return Of(meters);
    }

    /// <summary>A partition's customers, with their readings from a step on. Settled readings before that are not read.</summary>
    public async Task<Dataset> RecentAsync(
        PlatformDb db,
        Plausibility plausibility,
        int partition,
        int first,
        CancellationToken cancellation
    )
    {
        var judgement = await Judgement.StoredAsync(db, Book, plausibility, partition, cancellation);
        var steps = new StepRange(Math.Min(first, judgement.ReadFrom), int.MaxValue);
        IEnumerable<SentMeter> meters = await Book.SentAsync(db, Book.Roster.IdsIn(partition), steps, cancellation);
        return Of(
            meters
                .Select(sent => judgement.Apply(sent.Meter))
                .Where(meter => !meter.Load.IsEmpty || meter.Holds.Count > 0 || meter.Earlier is not null)
                .Select(meter => meter.Since(first, Calendar.StepsPerDay))
                .Concat(Book.UnreadIn(partition)),
            first
        );
    }
}
