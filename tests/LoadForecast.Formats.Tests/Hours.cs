using System.Globalization;
using LoadForecast.Core.Metering;
using LoadForecast.Formats.Interpretation;

namespace LoadForecast.Formats.Tests;

/// <summary>Three made-up days of hourly load from 13 May 2024, to be written in many ways.</summary>
internal static class Hours
{
    public const int Count = 72;

    public static readonly ReadingOptions InKwh = Read.Utc with { Unit = EnergyUnit.Kwh };

    public static DateTime Time(int hour) => new DateTime(2024, 5, 13).AddHours(hour);

    public static string At(int hour) => Time(hour).ToString("yyyy-MM-dd HH:mm", CultureInfo.InvariantCulture);

    public static decimal Kwh(int hour) => 0.25m + (hour * hour * 7 % 23 / 8m);

    /// <summary>A load with a course of its own.</summary>
    public static decimal Other(int hour) => 0.5m + (hour * 11 % 17 / 4m);

    public static decimal Sun(int hour) => hour % 24 is > 6 and < 19 ? Other(hour) : 0;

    /// <summary>What a register shows at the start of an hour.</summary>
    public static decimal Register(int hour) => 20_000 + Enumerable.Range(0, hour).Sum(Kwh);

    public static string Table(string header, Func<int, string> row, int count = Count) =>
        $"{header}\n{string.Join('\n', Enumerable.Range(0, count).Select(row))}\n";

    /// <summary>As <see cref="Read.Brief"/> writes a meter.</summary>
    public static string Brief(string id, Func<int, decimal>? kwh = null, int count = Count, params int[] missing) =>
        $"{id} {At(0)} 60: {string.Join(' ', Enumerable.Range(0, count).Select(hour => missing.Contains(hour) ? "-" : $"{(float)(kwh ?? Kwh)(hour) + 0f}"))}";

    public static ReadingOptions With(this ReadingOptions options, string column, ColumnRole role) =>
        options with
        {
            Columns = new Dictionary<string, ColumnRole>(options.Columns) { [column] = role },
        };

    public static (string Import, string Export) Both(this Read read) => (read.Brief(), read.Brief(Channel.Export));
}
