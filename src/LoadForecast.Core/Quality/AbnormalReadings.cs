using LoadForecast.Core.Readings;

namespace LoadForecast.Core.Quality;

/// <summary>Readings that are real, but no guide to ordinary load. They are not in a meter's load, so nothing learns from them, but they are scored.</summary>
public static class AbnormalReadings
{
    /// <summary>The meter with its readings of some steps made abnormal. Those that are suspect stay so.</summary>
    public static Meter WithAbnormal(this Meter meter, IEnumerable<StepRange> steps)
    {
        StepRange[] ranges = Stretches.Of(steps);
        Series real = meter.InHindsight().Load;
        IEnumerable<Hold> holds = meter
            .Holds.Select(hold => hold.ReleasedAt is null ? hold : hold with { Readings = hold.Readings.Without(ranges) })
            .Concat(ranges.Select(range => Hold.Of(HoldReason.Abnormal, real, range)));
        return meter with
        {
            Load = meter.Load.Without(ranges),
            Holds = [.. holds.Where(hold => !hold.Readings.IsEmpty).OrderBy(hold => hold.Readings.First)],
        };
    }

    /// <summary>The meter's abnormal readings, a run at a time.</summary>
    public static IEnumerable<Series> Abnormal(this Meter meter) =>
        meter.Holds.Where(hold => hold.Reason == HoldReason.Abnormal).Select(hold => hold.Readings);

    public static long Count(IEnumerable<Meter> meters, int first = int.MinValue, int end = int.MaxValue) =>
        meters.SelectMany(Abnormal).Sum(readings => (long)readings.Between(first, end).CountMeasured());

    /// <summary>The step after its last ordinary or abnormal reading before a limit, or null if there is none.</summary>
    public static int? ReportedUntil(this Meter meter, int limit) =>
        meter
            .Abnormal()
            .Append(meter.Load)
            .Max(readings => readings.Before(limit) is { IsEmpty: false } known ? known.End : (int?)null);

    /// <summary>For scores: the data with its abnormal readings back in the load.</summary>
    public static Dataset AsMetered(this Dataset data) =>
        data.Customers.SelectMany(Abnormal).Any() ? data.With(data.Customers.Select(AsMetered)) : data;

    private static Meter AsMetered(Meter meter) =>
        meter.Abnormal().Any()
            ? meter with
            {
                Load = Series.Overlay(meter.Abnormal().Append(meter.Load)),
                Holds = [.. meter.Holds.Where(hold => hold.Reason != HoldReason.Abnormal)],
            }
            : meter;
}
