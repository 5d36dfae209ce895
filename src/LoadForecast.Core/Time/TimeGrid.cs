using System.Text.Json.Serialization;
using NodaTime;

namespace LoadForecast.Core.Time;

/// <summary>
/// Numbers the intervals since 1970. An interval's number is its <i>step</i>, which is how the core speaks of time.
/// </summary>
/// <param name="Minutes">The length of an interval.</param>
/// <param name="OffsetMinutes">How far the intervals lie from the full UTC hour: 30 for hourly readings in India.</param>
public readonly record struct TimeGrid(int Minutes, int OffsetMinutes = 0)
{
    [JsonIgnore]
    public int StepsPerDay => NodaConstants.MinutesPerDay / Minutes;

    /// <summary>"30-minute", or "60-minute (from :30 UTC)".</summary>
    [JsonIgnore]
    public string InWords => OffsetMinutes == 0 ? $"{Minutes}-minute" : $"{Minutes}-minute (from :{OffsetMinutes:00} UTC)";

    /// <summary>Whether each interval of another grid is made of whole intervals of this one.</summary>
    public bool Fills(TimeGrid other) => other.Minutes % Minutes == 0 && other.OffsetMinutes % Minutes == OffsetMinutes;

    public static bool Supports(int minutes) => minutes is >= 5 and <= 60 && 60 % minutes == 0;

    /// <summary>The start of an interval in minutes since 1970.</summary>
    public int MinuteOf(int step) => (step * Minutes) + OffsetMinutes;

    public Instant StartOf(int step) => Instant.FromUnixTimeSeconds((((long)step * Minutes) + OffsetMinutes) * 60);

    /// <summary>The interval that holds the instant.</summary>
    public int StepAt(Instant time) => (int)Math.Floor(StepsUntil(time));

    /// <summary>The first interval that starts at or after the instant.</summary>
    public int StepFrom(Instant time) => (int)Math.Ceiling(StepsUntil(time));

    /// <summary>The first interval of a local day.</summary>
    public int FirstStepOf(LocalDate day, DateTimeZone zone) => StepFrom(zone.AtStartOfDay(day).ToInstant());

    private double StepsUntil(Instant time) => (time.ToUnixTimeSeconds() - (OffsetMinutes * 60)) / (Minutes * 60.0);
}
