using LoadForecast.Core.Quality;
using LoadForecast.Core.Readings;
using LoadForecast.Platform.Readings;
using LoadForecast.Platform.Storage;

namespace LoadForecast.Platform.Quality;

/// <summary>Judges a partition's meters, going on from what is settled.</summary>
/// <param name="ReadFrom">The meters need their readings from this step on.</param>
public sealed record Judgement(Plausibility Plausibility, int ReadFrom, IReadOnlyDictionary<string, SettledMeter> Settled)
{
    public static Settlement<Dictionary<string, SettledMeter>> SettlementOf(
        MeterBook book,
        Plausibility plausibility,
        int partition
    ) => new(book, partition, SettledKind.Judgement, plausibility.Signs.Before);

    /// <summary>If nothing is settled, it needs all the readings.</summary>
    public static async Task<Judgement> StoredAsync(
        PlatformDb db,
        MeterBook book,
        Plausibility plausibility,
        int partition,
        CancellationToken cancellation
    ) =>
        await SettlementOf(book, plausibility, partition).ReadAsync(db, cancellation) is var (month, meters)
            ? new Judgement(plausibility, Settling.ReadFrom(book, month), meters)
            : new Judgement(plausibility, int.MinValue, new Dictionary<string, SettledMeter>());

    public Meter Apply(Meter sent) => Plausibility.Apply(sent, Settled.GetValueOrDefault(sent.Id));
}
