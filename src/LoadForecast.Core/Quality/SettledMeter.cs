using LoadForecast.Core.Readings;

namespace LoadForecast.Core.Quality;

/// <summary>What <see cref="Plausibility"/> has made of a meter's older readings, so that they need not be read again.</summary>
/// <param name="WithAbnormal">The check that also sees the abnormal periods, if there are any.</param>
/// <param name="OtherHolds">Those that the portfolio's signs gave.</param>
public sealed record SettledMeter(
    CheckMemory Check,
    CheckMemory? WithAbnormal,
    IReadOnlyList<Hold> OtherHolds,
    EarlierReadings? Earlier
)
{
    internal IEnumerable<Series> HeldIn(SuspectSteps steps) =>
        OtherHolds
            .Where(hold => hold.Reason == steps.Reason)
            .Select(hold => hold.Readings.Between(steps.Range.First, steps.Range.End));
}
