using System.Globalization;
using LoadForecast.Core.Modelling;
using LoadForecast.Core.Time;
using NodaTime;

namespace LoadForecast.Portal.Shell;

/// <summary>How the pages write dates, durations and horizons.</summary>
internal static class Texts
{
    public static string Day(DateOnly day) => day.ToString("d MMM yyyy", CultureInfo.InvariantCulture);

    public static string Days(DateOnly first, DateOnly last) => first == last ? Day(first) : $"{Day(first)} to {Day(last)}";

    public static string LocalTime(DateTime utc, string timeZone) =>
        Instant
            .FromDateTimeUtc(utc)
            .InZone(TimeZones.Named(timeZone))
            .ToString("d MMM yyyy, HH:mm", CultureInfo.InvariantCulture);

    public static string Duration(TimeSpan time) =>
        time.TotalSeconds switch
        {
            < 1 => "under 1 s",
            < 120 => $"{time.TotalSeconds:0} s",
            _ => $"{time.TotalMinutes:0} min",
        };

    public static string InWords(this Horizon horizon) => horizon == Horizon.Day ? "Day ahead" : "Next interval";
}
