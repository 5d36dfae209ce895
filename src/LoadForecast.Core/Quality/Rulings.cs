using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;
using LoadForecast.Core.Readings;
using NodaTime;

namespace LoadForecast.Core.Quality;

/// <summary>Readings that a person has said are real.</summary>
/// <param name="Fingerprints">
/// One for each meter's readings in the range, so that what is sent later in their place is judged afresh. Null for all meters and values.
/// </param>
public sealed record Acceptance(StepRange Range, HashSet<long>? Fingerprints = null)
{
    public static long FingerprintOf(string meterId, Series readings) =>
        BitConverter.ToInt64(
            SHA256.HashData([
                .. Encoding.UTF8.GetBytes(meterId),
                .. MemoryMarshal.AsBytes<(int, float)>([.. readings.Measured()]),
            ])
        );

    internal bool Covers(Meter meter) =>
        Fingerprints?.Contains(FingerprintOf(meter.Id, meter.Load.Between(Range.First, Range.End))) != false;
}

/// <summary>What is known of a portfolio's readings apart from their values.</summary>
/// <param name="Abnormal">Periods that are no guide to ordinary load, such as a blackout.</param>
/// <param name="ReceivedBy">The step in which the latest readings were received.</param>
public sealed record Rulings(IReadOnlyList<StepRange> Abnormal, IReadOnlyList<Acceptance> Accepted, int? ReceivedBy = null)
{
    public static Rulings None { get; } = new([], []);

    /// <summary>That of the meters' supply dates.</summary>
    public DateTimeZone Zone { get; init; } = DateTimeZone.Utc;

    internal StepRange[] AcceptedOf(Meter meter) =>
        Stretches.Of(Accepted.Where(acceptance => acceptance.Covers(meter)).Select(acceptance => acceptance.Range));
}
