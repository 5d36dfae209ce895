using LoadForecast.Core;
using LoadForecast.Core.Metering;
using LoadForecast.Core.Time;
using LoadForecast.Platform.Readings;
using LoadForecast.Platform.Uploads;

namespace LoadForecast.Worker.Imports;

/// <summary>What the parts of an import, and its last turn, must know of a file of readings.</summary>
/// <param name="Version">The number of the version that it is to make.</param>
/// <param name="Attempt">The one that read the file. All that is staged goes by it.</param>
/// <param name="Effect">Without what only the revision can tell.</param>
/// <param name="EndOfMost">As <see cref="DataVersion.UploadedUntil"/>.</param>
internal sealed record SentFile(
    Guid PortfolioId,
    int Version,
    int Attempt,
    TimeGrid Grid,
    int Meters,
    int NewMeters,
    int[] Partitions,
    ReadingsEffect Effect,
    DateTime? EndOfMost
);

/// <param name="Readings">On the portfolio's grid.</param>
internal sealed record NumberedMeter(int Number, bool IsNew, MeterReadings Readings)
{
    private static readonly StoredFormat Format = new("partition of an upload", "LFPU", 1);

    /// <summary>Gives each new meter the next number, in the order of the ids.</summary>
    /// <param name="known">As <see cref="VersionReadings.NumbersAsync"/>.</param>
    public static NumberedMeter[] Of(IEnumerable<MeterReadings> meters, Dictionary<string, (int Number, bool Counts)> known)
    {
        int next = known.Values.Select(meter => meter.Number + 1).DefaultIfEmpty().Max();
        return
        [
            .. meters
                .OrderBy(meter => meter.Id, StringComparer.Ordinal)
                .Select(meter =>
                    known.TryGetValue(meter.Id, out var own)
                        ? new NumberedMeter(own.Number, !own.Counts, meter)
                        : new NumberedMeter(next++, IsNew: true, meter)
                ),
        ];
    }

    public static byte[] Save(IReadOnlyCollection<NumberedMeter> meters) =>
        Format.Write(writer => writer.WriteEach(meters, meter =>
            {
                writer.Write(meter.Number);
                writer.Write(meter.IsNew);
                ReadingCodec.WriteNamed(writer, meter.Readings);
            }));

    public static NumberedMeter[] Load(byte[] bytes) =>
        Format.Read(bytes, reader =>
            reader.ReadEach(() => new NumberedMeter(reader.ReadInt32(), reader.ReadBoolean(), ReadingCodec.ReadNamed(reader)))
        );
}
