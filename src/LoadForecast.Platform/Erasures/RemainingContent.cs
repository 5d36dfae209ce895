using LoadForecast.Core;
using LoadForecast.Core.Metering;
using LoadForecast.Formats.Reports;
using LoadForecast.Platform.Readings;

namespace LoadForecast.Platform.Erasures;

/// <summary>
/// What an upload says of the meters that have not been erased. It replaces the file, because a workbook or a standard's file
/// cannot be edited safely. It is kept as it was read, with registers and marks, so that importing it again gives the same.
/// </summary>
public sealed record RemainingContent(
    IReadOnlyList<MeterReadings> Meters,
    IReadOnlyDictionary<string, Dictionary<string, string>> Attributes
)
{
    private static readonly StoredFormat Format = new("remainder of an upload", "LFRM", 1);

    public static RemainingContent Nothing { get; } = new([], new Dictionary<string, Dictionary<string, string>>());

    public static RemainingContent Load(byte[] bytes) =>
        Format.Read(bytes, reader => new RemainingContent(
            reader.ReadEach(() => ReadingCodec.ReadNamed(reader)),
            ContextCodec.Attributes(reader.ReadArray<byte>())
        ));

    public byte[] Save() =>
        Format.Write(writer =>
        {
            writer.WriteEach(Meters, meter => ReadingCodec.WriteNamed(writer, meter));
            writer.WriteArray(ContextCodec.Encode(Attributes));
        });

    public bool Has(string meterId) => Meters.Any(meter => meter.Id == meterId) || Attributes.ContainsKey(meterId);

    public RemainingContent Without(string meterId) =>
        new([.. Meters.Where(meter => meter.Id != meterId)], Attributes.Where(meter => meter.Key != meterId).ToDictionary());

    /// <summary>For people to read, and to upload again.</summary>
    public Table ToTable()
    {
        if (Attributes.Count > 0)
        {
            string[] names = [.. Attributes.Values.SelectMany(own => own.Keys).Distinct()];
            return new Table(
                "Attributes",
                ["meter_id", .. names],
                Attributes.Select(meter => (object?[])[meter.Key, .. names.Select(meter.Value.GetValueOrDefault)])
            );
        }

        return Meters.SelectMany(meter => meter.Registers).Any(register => register.Channel == Channel.Export)
            ? new Table("Readings", ["meter_id", "timestamp", "import_kwh", "export_kwh"], Rows(Channel.Import, Channel.Export))
            : new Table("Readings", ["meter_id", "timestamp", "kwh"], Rows(Channel.Import));
    }

    private IEnumerable<object?[]> Rows(params Channel[] channels) =>
        from meter in Meters
        let columns = Array.ConvertAll(channels, channel => meter.Whole(channel).Kwh)
        from reading in Core.Readings.Series.Overlay(columns).Measured()
        select (object?[])[meter.Id, meter.Grid.StartOf(reading.Step), .. columns.Select(kwh => (object)kwh[reading.Step])];
}
