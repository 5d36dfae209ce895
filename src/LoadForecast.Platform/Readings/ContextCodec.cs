using LoadForecast.Core;
using NodaTime;

namespace LoadForecast.Platform.Readings;

/// <summary>The content of a <see cref="ContextBlock"/> of holidays or attributes.</summary>
public static class ContextCodec
{
    private static readonly StoredFormat HolidayFormat = new("list of holidays", "LFHO", 1);
    private static readonly StoredFormat AttributeFormat = new("table of meter attributes", "LFAT", 1);

    public static byte[] Encode(IReadOnlyList<LocalDate> holidays) =>
        HolidayFormat.WriteJson(holidays.Select(day => day.ToDateOnly()));

    public static byte[] Encode(IReadOnlyDictionary<string, Dictionary<string, string>> attributes) =>
        AttributeFormat.WriteJson(attributes);

    internal static IEnumerable<LocalDate> Holidays(byte[] bytes) =>
        HolidayFormat.ReadJson<DateOnly[]>(bytes).Select(LocalDate.FromDateOnly);

    internal static Dictionary<string, Dictionary<string, string>> Attributes(byte[] bytes) =>
        AttributeFormat.ReadJson<Dictionary<string, Dictionary<string, string>>>(bytes);
}
