using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using NodaTime;

namespace LoadForecast.Core.Samples;

/// <summary>Made-up weather forecasts: made-up temperatures, with errors that grow with the lead.</summary>
public static class SampleForecasts
{
    public const int DaysAhead = 10;

    private const int HoursApart = 3;
    private const double FirstErrorC = 0.5;
    private const double ErrorGrowthPerDayC = 0.3;
    private const double ErrorKeptPerRow = 0.9;

    private static readonly LocalTime IssueTime = new(6, 0);

    /// <summary>An issue for each location on each morning from a day until now.</summary>
    public static IEnumerable<WeatherRecord> Of(Dataset data, LocalDate first, Instant now) =>
        from location in data.Weather.Locations
        from day in new DateInterval(first, now.InZone(data.Calendar.Zone).Date)
        let issuedAt = day.At(IssueTime).InZoneLeniently(data.Calendar.Zone).ToInstant()
        where issuedAt <= now
        from row in Issue(location, issuedAt, data.Calendar.Grid)
        select row;

    private static IEnumerable<WeatherRecord> Issue(LocationWeather location, Instant issuedAt, TimeGrid grid)
    {
        var random = new Random(Seeds.For(1, $"{location.Name} {issuedAt.ToUnixTimeSeconds()}"));
        double error = random.NextNormal();
        for (int hours = 0; hours <= DaysAhead * NodaConstants.HoursPerDay; hours += HoursApart)
        {
            Instant time = issuedAt + Duration.FromHours(hours);
            error = (ErrorKeptPerRow * error) + (Math.Sqrt(1 - (ErrorKeptPerRow * ErrorKeptPerRow)) * random.NextNormal());
            double size = FirstErrorC + (ErrorGrowthPerDayC * hours / NodaConstants.HoursPerDay);
            float celsius = (float)Math.Round(location.Recorded.TemperatureC[grid.StepAt(time)] + (size * error), 1);
            yield return new WeatherRecord(time, celsius) { Location = location.Name, IssuedAt = issuedAt };
        }
    }
}
