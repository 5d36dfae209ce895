using System.Runtime.InteropServices;
using LoadForecast.Core.Metering;
using LoadForecast.Formats.Tables;
using NodaTime;

namespace LoadForecast.Formats.DataStreams;

/// <summary>What a <see cref="Reading.Time"/> counts.</summary>
internal enum Clock : byte
{
    /// <summary>Minutes since 1970.</summary>
    Utc,

    /// <summary>Minutes since 1970 on the local clock.</summary>
    Local,

    /// <summary>A day and a minute after 24:00, as in the 25:00 of a long day.</summary>
    PastMidnight,

    /// <summary>A day and the number of an interval in it.</summary>
    Slot,
}

/// <summary>A value with its time and unit as the file gives them.</summary>
/// <param name="Minutes">The length of its interval, or 0 if the file does not say.</param>
/// <param name="Value">NaN for a blank.</param>
[StructLayout(LayoutKind.Auto)]
internal record struct Reading(int Time, Clock Clock, int Minutes, double Value, Mark Mark, int Line)
{
    /// <summary>What a day counts for in a time that is a day and something within it.</summary>
    public const int DayFactor = 2048;

    public readonly bool IsBlank => double.IsNaN(Value);

    public static string InWords(int minute) =>
        $"{Stamp.DateOf(minute / NodaConstants.MinutesPerDay):uuuu-MM-dd} {minute / 60 % 24:00}:{minute % 60:00}";

    /// <summary>Stamps such as 00:00:01 and 00:14:59 mean the full minute. Null for one that is not close to any.</summary>
    public static int? NearestMinute(long seconds) => (seconds + 10) % 60 <= 20 ? (int)((seconds + 10) / 60) : null;
}
