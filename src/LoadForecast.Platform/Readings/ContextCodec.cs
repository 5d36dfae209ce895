using LoadForecast.Core;
using LoadForecast.Core.Meteorology;
using NodaTime;

namespace LoadForecast.Platform.Readings;

/// <summary>The content of each kind of <see cref="ContextBlock"/>.</summary>
public static class ContextCodec
{
    private static readonly StoredFormat WeatherFormat = new("block of weather", "LFWE", 1);
    private static readonly StoredFormat HolidayFormat = new("list of holidays", "LFHO", 1);
    private static readonly StoredFormat AttributeFormat = new("table of meter attributes", "LFAT", 1);

    public static byte[] Encode(IReadOnlyList<WeatherRecord> records) =>
        WeatherFormat.Write(writer => writer.WriteEach(records, record =>
            {
                writer.Write(record.Time.ToUnixTimeSeconds());
                Array.ForEach([record.TemperatureC, record.HumidityPercent, record.WindSpeedMs, record.SolarWm2], writer.Write);
                writer.Write(record.IsWholeDay);
            }));

    public static byte[] Encode(IReadOnlyList<LocalDate> holidays) =>
        HolidayFormat.WriteJson(holidays.Select(day => day.ToDateOnly()));

    public static byte[] Encode(IReadOnlyDictionary<string, Dictionary<string, string>> attributes) =>
        AttributeFormat.WriteJson(attributes);

    internal static IEnumerable<WeatherRecord> Weather(byte[] bytes) =>
        WeatherFormat.Read(bytes, reader =>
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
                }
            )
        );

    internal static IEnumerable<LocalDate> Holidays(byte[] bytes) =>
        HolidayFormat.ReadJson<DateOnly[]>(bytes).Select(LocalDate.FromDateOnly);

    internal static Dictionary<string, Dictionary<string, string>> Attributes(byte[] bytes) =>
        AttributeFormat.ReadJson<Dictionary<string, Dictionary<string, string>>>(bytes);
}
