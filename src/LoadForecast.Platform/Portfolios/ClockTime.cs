using System.Globalization;
using LoadForecast.Core;

namespace LoadForecast.Platform.Portfolios;

/// <summary>Gate closures and issue times as they are typed and shown: local, and to the minute.</summary>
public static class ClockTime
{
    public static TimeOnly UsualGateClosure { get; } = new(10, 0);

    /// <summary>Null if nothing was typed.</summary>
    public static TimeOnly? Read(string? text, string name) =>
        Typed.Time(text, name) is { } time ? new TimeOnly(time.Hour, time.Minute) : null;

    public static string? Write(TimeOnly? time) => time?.ToString("HH:mm", CultureInfo.InvariantCulture);
}
