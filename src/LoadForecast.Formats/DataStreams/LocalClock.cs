using LoadForecast.Formats.Interpretation;
using LoadForecast.Formats.Tables;
using NodaTime;

namespace LoadForecast.Formats.DataStreams;

/// <summary>Turns a stream's clock times and slots into UTC. The days on which the clocks change go to <see cref="ChangeDay"/>.</summary>
internal sealed class LocalClock(StreamSet file, FileReport report)
{
    private const int Day = NodaConstants.MinutesPerDay;

    private readonly Dictionary<int, (int Start, int Length)> _days = [];

    /// <summary>The day of a time that is not UTC, and its minute on that day. An end stamp at midnight closes the day before.</summary>
    public static (int Day, int Minute) Split(in Reading reading, StreamSet file) =>
        reading.Clock switch
        {
            Clock.Local when (reading.Time - (file.Stamps == StampSide.End ? 1 : 0)) / Day is var day => (
                day,
                reading.Time - (day * Day)
            ),
            Clock.Slot => (
                reading.Time / Reading.DayFactor,
                ((reading.Time % Reading.DayFactor) - file.Slots.First) * file.Slots.Minutes
            ),
            _ => Math.DivRem(reading.Time, Reading.DayFactor),
        };

    /// <param name="usualMinutes">The stream's usual interval.</param>
    /// <returns>The readings that have a place in time. Padding is gone.</returns>
    public Span<Reading> ToUtc(Span<Reading> readings, int usualMinutes)
    {
        // Daily readings are too coarse in any zone, and that is the thing to say.
        if ((file.Zone is null && usualMinutes > 60) || AreInUtc(readings))
        {
            return readings;
        }

        Dictionary<int, List<int>> changeDays = [];
        int today = int.MinValue;
        int start = 0;
        int length = 0;
        for (int i = 0; i < readings.Length; i++)
        {
            ref Reading reading = ref readings[i];
            if (reading.Clock == Clock.Utc)
            {
                continue;
            }

            (int day, int minute) = Split(reading, file);
            (start, length) = day == today ? (start, length) : DayInUtc(today = day, reading);
            reading.Minutes = reading.Clock == Clock.Slot ? file.Slots.Minutes : reading.Minutes;
            if (length != Day && usualMinutes <= 60)
            {
                changeDays.TryAdd(day, []);
                changeDays[day].Add(i);
            }
            else if (minute < Day || reading.Clock == Clock.Local)
            {
                // Where the clocks change at midnight, the last end of the day before is an hour out.
                reading.Minutes =
                    reading.Minutes == usualMinutes + 60 && DayInUtc(day + 1, reading).Length != Day ? 0 : reading.Minutes;
                (reading.Time, reading.Clock) = (start + minute, Clock.Utc);
            }
            else if (reading.Value is not (double.NaN or 0))
            {
                throw report.Unanswered(
                    $"Line {reading.Line} has a reading beyond the end of {Stamp.DateOf(day):uuuu-MM-dd}, but the clocks in {file.Zone!.Id} do not go back on that day. The time zone may be another.",
                    Setting.FileTimeZone
                );
            }
        }

        foreach ((int day, List<int> indices) in changeDays)
        {
            new ChangeDay(file, report, day, _days[day], usualMinutes).Place(readings, indices);
        }

        int kept = 0;
        foreach (Reading reading in readings)
        {
            readings[kept] = reading;
            kept += reading.Clock == Clock.Utc ? 1 : 0;
        }

        return readings[..kept];
    }

    private static bool AreInUtc(ReadOnlySpan<Reading> readings)
    {
        foreach (ref readonly Reading reading in readings)
        {
            if (reading.Clock != Clock.Utc)
            {
                return false;
            }
        }

        return true;
    }

    private (int Start, int Length) DayInUtc(int day, in Reading reading)
    {
        if (!_days.TryGetValue(day, out (int, int) span))
        {
            DateTimeZone zone = file.Zone
                ?? throw report.Unanswered(
                    $"The time zone is unclear: the time in line {reading.Line} has no UTC offset.",
                    Setting.TimeZone
                );
            int Start(int of) => (int)(zone.AtLeniently(Stamp.DateOf(of).AtMidnight()).ToInstant().ToUnixTimeSeconds() / 60);
            _days[day] = span = (Start(day), Start(day + 1) - Start(day));
        }

        return span;
    }
}
