using System.Runtime.CompilerServices;
using LoadForecast.Core.Quality;
using LoadForecast.Platform.Quality;
using LoadForecast.Platform.Storage;

namespace LoadForecast.Platform.Readings;

/// <summary>Reads a portfolio's meters as they were at a version, each with its whole history.</summary>
public static class VersionedMeters
{
    /// <summary>
    /// The meters that have readings in the portfolio's channel, a partition after the other, and within it in the order of their ids.
    /// Few are in memory at once.
    /// </summary>
    /// <param name="plausibility">The version's, if the caller has it.</param>
    public static async IAsyncEnumerable<StoredMeter> ReadMetersAsync(
        this PlatformDb db,
        Guid portfolioId,
        int number,
        [EnumeratorCancellation] CancellationToken cancellation,
        Plausibility? plausibility = null
    )
    {
        DataVersion version = await db.VersionAsync(portfolioId, number, cancellation);
        if (version.Grid is null)
        {
            yield break;
        }

        var book = await MeterBook.ReadAsync(db, version, cancellation);
        plausibility ??= await db.ReadPlausibilityAsync(book, cancellation);
        foreach (int partition in book.Roster.Partitions)
        {
            foreach (SentMeter meter in await book.SentAsync(db, book.Roster.IdsIn(partition), StepRange.All, cancellation))
            {
                yield return new StoredMeter(meter, plausibility);
            }
        }
    }

    public static async Task<StoredMeter?> ReadMeterAsync(
        this PlatformDb db,
        Guid portfolioId,
        int number,
        string meterId,
        CancellationToken cancellation
    )
    {
        DataVersion version = await db.VersionAsync(portfolioId, number, cancellation);
        if (version.Grid is null)
        {
            return null;
        }

        var book = await MeterBook.ReadAsync(db, version, cancellation, only: meterId);
        return (await book.SentAsync(db, book.Roster.Ids, StepRange.All, cancellation)).FirstOrDefault() is { } meter
            ? new StoredMeter(meter, await db.ReadLatestPlausibilityAsync(book, cancellation))
            : null;
    }
}
