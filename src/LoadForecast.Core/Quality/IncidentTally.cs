using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;

namespace LoadForecast.Core.Quality;

/// <summary>Gathers the meters' suspect readings into incidents, from one meter at a time.</summary>
public sealed class IncidentTally(LocalCalendar calendar)
{
    private const int MostExamples = 3;

    private readonly List<Part> _parts = [];

    /// <summary>The latest first.</summary>
    public static IReadOnlyList<Incident> Of(IEnumerable<Meter> meters, LocalCalendar calendar)
    {
        var tally = new IncidentTally(calendar);
        foreach (Meter meter in meters)
        {
            tally.Add(meter);
        }

        return tally.Incidents();
    }

    public void Add(Meter meter) =>
        _parts.AddRange(
            from hold in meter.Holds
            where hold.IsSuspect
            select new Part(
                (hold.Reason, calendar[hold.Readings.First].Date.ToDateOnly(), calendar[hold.Readings.End - 1].Date.ToDateOnly()),
                meter.Id,
                hold.Range,
                hold.Readings.CountMeasured(),
                hold.Readings.Measured().Sum(reading => (double)reading.Value),
                Acceptance.FingerprintOf(meter.Id, hold.Readings)
            )
        );

    /// <summary>The latest first.</summary>
    public IReadOnlyList<Incident> Incidents() =>
        [
            .. _parts
                .GroupBy(part => part.Kind)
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

    private static Incident Join(Part[] parts)
    {
        string[] ids = [.. parts.Select(part => part.MeterId).Distinct()];
        return new Incident(
            parts[0].Kind.Reason,
            parts[0].Kind.FirstDay,
            parts[0].Kind.LastDay,
            ids.Length,
            [.. ids.Take(MostExamples)],
            parts.Sum(part => (long)part.Readings),
            parts.Sum(part => part.Kwh),
            [.. parts.GroupBy(part => part.Range, part => part.Fingerprint).Select(same => new Acceptance(same.Key, [.. same]))]
        );
    }

    private sealed record Part(
        (HoldReason Reason, DateOnly FirstDay, DateOnly LastDay) Kind,
        string MeterId,
        StepRange Range,
        int Readings,
        double Kwh,
        long Fingerprint
    );
}
