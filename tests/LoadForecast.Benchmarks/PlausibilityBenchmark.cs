using LoadForecast.Core.Quality;
using LoadForecast.Core.Readings;

namespace LoadForecast.Benchmarks;

/// <summary>How much of real data is held back. No outage is excused, and a reading counts even if it is released later.</summary>
internal static class PlausibilityBenchmark
{
    private const double MostHeldBack = 0.001;

    public static bool Run(Dataset data)
    {
        Hold[] holds = [.. data.Meters.SelectMany(meter => meter.Holds)];
        long ever = holds.Sum(hold => (long)hold.Readings.CountMeasured()),
            still = holds.Where(hold => hold.IsSuspect).Sum(hold => (long)hold.Readings.CountMeasured()),
            all = ever + data.Meters.Sum(meter => (long)meter.Load.CountMeasured());
        foreach (Incident incident in IncidentTally.Of(data.Meters, data.Calendar))
        {
            Console.WriteLine($"{incident.InWords} ({string.Join(", ", incident.Examples)})");
        }

        Console.WriteLine(
            $"Of {all:N0} readings, {ever:N0} ({(double)ever / all:0.000%}) were ever held back, and {still:N0} ({(double)still / all:0.000%}) still are."
        );
        return ever <= MostHeldBack * all;
    }
}
