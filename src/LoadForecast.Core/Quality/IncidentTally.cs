using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;

namespace LoadForecast.Core.Quality;

/// <summary>One run of a meter's suspect readings.</summary>
public sealed record Suspicion(
    HoldReason Reason,
    DateOnly FirstDay,
    DateOnly LastDay,
    string MeterId,
    StepRange Range,
    int Readings,
    double Kwh,
    long Fingerprint
)
{
    public static IEnumerable<Suspicion> Of(Meter meter, LocalCalendar calendar) =>
        from hold in meter.Holds
        where hold.IsSuspect
        select new Suspicion(
            hold.Reason,
            calendar[hold.Readings.First].Date.ToDateOnly(),
            calendar[hold.Readings.End - 1].Date.ToDateOnly(),
            meter.Id,
            hold.Range,
            hold.Readings.CountMeasured(),
            hold.Readings.Measured().Sum(reading => (double)reading.Value),
            Acceptance.FingerprintOf(meter.Id, hold.Readings)
        );
}

/// <summary>Gathers the meters' suspect readings into incidents, the latest first.</summary>
public static class IncidentTally
{
    private const int MostExamples = 3;

    public static IReadOnlyList<Incident> Of(IEnumerable<Meter> meters, LocalCalendar calendar) =>
        Of(meters.SelectMany(meter => Suspicion.Of(meter, calendar)));

    public static IReadOnlyList<Incident> Of(IEnumerable<Suspicion> suspicions) =>
        [
            .. suspicions
                .GroupBy(part => (part.Reason, part.FirstDay, part.LastDay))
                .SelectMany(alike =>
                {
                    // Two meters on one day may well be a real change and a fault.
                    bool isFile = alike.DistinctBy(part => part.MeterId).Count() > 2;
                    return alike.GroupBy(part => isFile ? "" : part.MeterId);
                })
                .Select(parts => Join([.. parts]))
                .OrderByDescending(incident => incident.LastDay)
                .ThenByDescending(incident => incident.Readings),
        ];

    private static Incident Join(Suspicion[] parts)
    {
        string[] ids = [.. parts.Select(part => part.MeterId).Distinct()];
        return new Incident(
            parts[0].Reason,
            parts[0].FirstDay,
            parts[0].LastDay,
            ids.Length,
            [.. ids.Take(MostExamples)],
            parts.Sum(part => (long)part.Readings),
            parts.Sum(part => part.Kwh),
            [.. parts.GroupBy(part => part.Range, part => part.Fingerprint).Select(same => new Acceptance(same.Key, [.. same]))]
        );
    }
}
