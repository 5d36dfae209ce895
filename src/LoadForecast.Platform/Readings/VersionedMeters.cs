using System.Collections.ObjectModel;
using System.Runtime.CompilerServices;
using LoadForecast.Core.Metering;
using LoadForecast.Core.Quality;
using LoadForecast.Core.Readings;
using LoadForecast.Platform.Quality;
using LoadForecast.Platform.Storage;

namespace LoadForecast.Platform.Readings;

/// <summary>Reads a portfolio's meters as they were at a version.</summary>
public static class VersionedMeters
{
    /// <summary>The meters that have readings in the portfolio's channel, in the order of their ids. Few are in memory at once.</summary>
    /// <param name="plausibility">The version's, if the caller has it.</param>
    public static IAsyncEnumerable<StoredMeter> ReadMetersAsync(
        this PlatformDb db,
        Guid portfolioId,
        int number,
        CancellationToken cancellation,
        Plausibility? plausibility = null
    ) =>
        DecodeAsync(
            db,
            portfolioId,
            number,
            only: null,
            async version => plausibility ?? await db.ReadPlausibilityAsync(version, cancellation),
            cancellation
        );

    /// <summary>The same meters with their readings as they were sent, and nothing judged.</summary>
    public static IAsyncEnumerable<Meter> ReadSentAsync(
        this PlatformDb db,
        Guid portfolioId,
        int number,
        CancellationToken cancellation
    ) =>
        DecodeAsync(
                db,
                portfolioId,
                number,
                only: null,
                version => Task.FromResult(new Plausibility(version.Grid!.Value, Rulings.None, PortfolioSigns.None)),
                cancellation
            )
            .Select(meter => meter.Meter);

    public static async Task<StoredMeter?> ReadMeterAsync(
        this PlatformDb db,
        Guid portfolioId,
        int number,
        string meterId,
        CancellationToken cancellation
    ) =>
        await DecodeAsync(
                db,
                portfolioId,
                number,
                meterId,
                version => db.ReadLatestPlausibilityAsync(version, cancellation),
                cancellation
            )
            .FirstOrDefaultAsync(cancellation);

    private static async IAsyncEnumerable<StoredMeter> DecodeAsync(
        PlatformDb db,
        Guid portfolioId,
        int number,
        string? only,
        Func<DataVersion, Task<Plausibility>> plausibilityOf,
        [EnumeratorCancellation] CancellationToken cancellation
    )
    {
        DataVersion version = await db.VersionAsync(portfolioId, number, cancellation);
        if (version.Grid is null)
        {
            yield break;
        }

        Plausibility plausibility = await plausibilityOf(version);
        var attributes = await VersionedData.AttributesAsync(db, portfolioId, number, cancellation);
        IReadOnlyList<string> ids = only is null ? await db.MeterIdsAsync(portfolioId, number, cancellation) : [only];
        foreach (string[] some in ids.Chunk(BlockQueries.MetersAtOnce))
        {
            ILookup<string, ReadingBlock> blocks = (
                await db.ReadBlocksAsync(portfolioId, number, some, (0, int.MaxValue), cancellation)
            ).ToLookup(block => block.MeterId);

            // Decoding takes far longer than the query, so the meters share the cores.
            foreach (
                StoredMeter? meter in await Task.WhenAll(
                    some.Where(blocks.Contains).Select(id => Task.Run(() => Decode(id, blocks[id])))
                )
            )
            {
                if (meter is not null)
                {
                    yield return meter;
                }
            }
        }

        StoredMeter? Decode(string id, IEnumerable<ReadingBlock> blocks)
        {
            var sent = new MeterReadings(id, version.Grid!.Value, BlockQueries.Registers(blocks));
            IReadOnlyDictionary<string, string> own = attributes.TryGetValue(id, out var known)
                ? known
                : ReadOnlyDictionary<string, string>.Empty;
            return sent.Whole(version.Channel) is { Kwh.IsEmpty: false } readings
                ? new StoredMeter(sent, readings, plausibility, own)
                : null;
        }
    }
}
