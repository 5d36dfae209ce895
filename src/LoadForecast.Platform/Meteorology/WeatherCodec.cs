using LoadForecast.Core;
using LoadForecast.Core.Meteorology;
using NodaTime;

namespace LoadForecast.Platform.Meteorology;

/// <summary>The rows of one weather upload, as its file had them.</summary>
public static class WeatherCodec
{
    private const long NotIssued = long.MinValue;

    // Version 1 has one run of rows, with no location, issue or cloud cover.
    private static readonly StoredFormat Format = new("block of weather", "LFWE", 2);

    public static byte[] Encode(IReadOnlyList<WeatherRecord> records) =>
        Format.Write(writer =>
            writer.WriteEach([.. records.GroupBy(record => (record.Location, record.Coordinates, record.IssuedAt))], run =>
            {
                writer.Write(run.Key.Location);
                writer.WriteArray<Coordinates>(run.Key.Coordinates is { } place ? [place] : []);
                writer.Write(run.Key.IssuedAt?.ToUnixTimeSeconds() ?? NotIssued);
                writer.WriteEach([.. run], record =>
                {
                    writer.Write(record.Time.ToUnixTimeSeconds());
                    Array.ForEach(
                        [record.TemperatureC, record.HumidityPercent, record.WindSpeedMs, record.SolarWm2],
                        writer.Write
                    );
                    writer.Write(record.IsWholeDay);
                    writer.Write(record.CloudCoverPercent);
                });
            })
        );

    public static IEnumerable<WeatherRecord> Decode(byte[] bytes) =>
        Format.Read(bytes, reader =>
            reader.Version == 1 ? Rows(reader) : reader.ReadEach(() => Run(reader)).SelectMany(run => run)
        );

    private static WeatherRecord[] Run(StoredReader reader)
    {
        string location = reader.ReadString();
        Coordinates[] place = reader.ReadArray<Coordinates>();
        long issued = reader.ReadInt64();
        return Array.ConvertAll(Rows(reader), row =>
            row with
            {
                Location = location,
                Coordinates = place is [var at] ? at : null,
                IssuedAt = issued == NotIssued ? null : Instant.FromUnixTimeSeconds(issued),
            }
        );
    }

    private static WeatherRecord[] Rows(StoredReader reader) =>
        reader.ReadEach(() =>
            new WeatherRecord(
                Instant.FromUnixTimeSeconds(reader.ReadInt64()),
                reader.ReadSingle(),
                reader.ReadSingle(),
                reader.ReadSingle(),
                reader.ReadSingle()
            )
            {
                IsWholeDay = reader.ReadBoolean(),
                CloudCoverPercent = reader.Version == 1 ? float.NaN : reader.ReadSingle(),
            }
        );
}
