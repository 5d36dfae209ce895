using LoadForecast.Core.Readings;

namespace LoadForecast.Core.Quality;

public enum HoldReason
{
    ErrorCode,
    TooHigh,
    TooLow,
    AheadOfTheRest,
    AfterUpload,
    Negative,

    /// <summary>Real, but no guide to ordinary load: in a period that a person has called abnormal, or in a demand-response event.</summary>
    Abnormal,
}

/// <summary>A run of one meter's readings that is kept out of its load.</summary>
/// <param name="ReleasedAt">The first cut-off at which later readings had shown them to be real, if any have.</param>
public sealed record Hold(HoldReason Reason, Series Readings, int? ReleasedAt = null)
{
    public StepRange Range => new(Readings.First, Readings.End);

    public bool IsSuspect => Reason != HoldReason.Abnormal && ReleasedAt is null;

    public bool IsMisdated => Reason is HoldReason.AheadOfTheRest or HoldReason.AfterUpload;

    /// <summary>Copies the readings, so that a hold does not keep the meter's whole history in memory.</summary>
    internal static Hold Of(HoldReason reason, Series load, StepRange range, int? releasedAt = null)
    {
        Series part = load.Between(range.First, range.End);
        return new Hold(reason, new Series(part.First, [.. part.Values]), releasedAt);
    }
}
