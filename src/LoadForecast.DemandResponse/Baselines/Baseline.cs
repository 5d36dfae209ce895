using System.Text.Json.Serialization;
using LoadForecast.Core.Readings;

namespace LoadForecast.DemandResponse.Baselines;

/// <summary>What a method made of an earlier day.</summary>
public enum DayUse
{
    Used,
    NotChosen,
    Event,
    ClockChange,
    Gap,
    LowUsage,
    NoTemperature,
}

public readonly record struct ConsideredDay(DateOnly Date, DayUse Use)
{
    [JsonIgnore]
    public string InWords =>
        Use switch
        {
            DayUse.Used => "used",
            DayUse.NotChosen => "not chosen",
            DayUse.Event => "had an event",
            DayUse.ClockChange => "had a clock change",
            DayUse.Gap => "had a gap",
            DayUse.LowUsage => "had low usage",
            _ => "had no temperature",
        };
}

/// <summary>What a meter would have used in each interval of an event, had there been none.</summary>
/// <param name="Kwh">Empty if there is a <see cref="Problem"/>.</param>
/// <param name="Days">The earlier days that were used or skipped, newest first.</param>
public sealed record Baseline(float[] Kwh, IReadOnlyList<ConsideredDay> Days)
{
    /// <summary>Why there is no baseline, as a sentence.</summary>
    public string? Problem { get; init; }

    /// <summary>What an additive adjustment added to each interval.</summary>
    public double? AddedKwh { get; init; }

    /// <summary>What a ratio adjustment multiplied each interval by.</summary>
    public double? Ratio { get; init; }

    /// <summary>How many days a regression learned from. <see cref="Days"/> lists only the latest.</summary>
    public int? FittedDays { get; init; }

    public static Baseline None(string problem, IReadOnlyList<ConsideredDay>? days = null) =>
        new([], days ?? []) { Problem = problem };
}

public interface IBaselineRule
{
    /// <summary>A baseline for each of some days, given by how far back they lie. None rests on a later day than its own.</summary>
    Baseline[] Estimate(Series load, EventDays days, IReadOnlyList<int> wanted);
}
