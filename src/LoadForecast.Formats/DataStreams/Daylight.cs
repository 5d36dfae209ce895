using NodaTime;

namespace LoadForecast.Formats.DataStreams;

/// <summary>Tells solar generation by its shape, for headings in words that the vocabulary lacks.</summary>
internal static class Daylight
{
    private const int TwoNightsInMinutes = 2 * 5 * 60;

    /// <summary>Whether there is nothing on any night, and something at most noons.</summary>
    public static bool IsAllOf(ReadOnlySpan<Reading> readings, DateTimeZone zone)
    {
        int nightMinutes = 0;
        int noons = 0;
        int litNoons = 0;
        foreach (ref readonly Reading reading in readings)
        {
            int hour = Instant.FromUnixTimeSeconds(reading.Time * 60L).InZone(zone).Hour;
            if (hour is >= 23 or < 4 && reading.Value > 0)
            {
                return false;
            }

            nightMinutes += hour is >= 23 or < 4 && reading.Value == 0 ? reading.Minutes : 0;
            noons += hour == 12 ? 1 : 0;
            litNoons += hour == 12 && reading.Value > 0 ? 1 : 0;
        }

        return nightMinutes >= TwoNightsInMinutes && litNoons * 5 > noons * 4;
    }
}
