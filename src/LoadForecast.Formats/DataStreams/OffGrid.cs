using LoadForecast.Core;
using LoadForecast.Formats.Interpretation;
using LoadForecast.Formats.Tables;

namespace LoadForecast.Formats.DataStreams;

/// <summary>Sets aside the few readings that lie between the intervals of the others.</summary>
internal sealed class OffGrid(StreamSet file, FileReport report)
{
    private readonly OddRows _odd = new(report);

    /// <param name="readings">In order of time, and with their lengths.</param>
    public Span<Reading> Drop(Span<Reading> readings, int usual, string meter, int column)
    {
        if (usual > 60 || AreInStep(readings))
        {
            return readings;
        }

        Dictionary<int, int> offsets = readings
            .ToArray()
            .Where(reading => !reading.IsBlank)
            .GroupBy(reading => reading.Minutes, reading => reading.Time % reading.Minutes)
            .ToDictionary(length => length.Key, length => length.CountBy(offset => offset).MaxBy(offset => offset.Value).Key);
        int kept = 0;
        foreach (Reading reading in readings)
        {
            if (
                reading.IsBlank
                || reading.Minutes > 60
                || (
                    reading.Time % reading.Minutes == offsets[reading.Minutes]
                    && (reading.Minutes == usual || 60 % reading.Minutes == 0)
                )
            )
            {
                readings[kept++] = reading;
                continue;
            }

            _odd.Add(
                $"{file.Place(reading.Line, column)}: meter {InputException.Quote(meter)} has a reading at {Reading.InWords(Math.Max(reading.Time, 0))} UTC, off the {usual}-minute intervals of its others.",
                "Correct or remove that row.",
                file.Readings
            );
        }

        _odd.RequireFew(file.Readings);
        return readings[..kept];
    }

    private static bool AreInStep(ReadOnlySpan<Reading> readings)
    {
        for (int i = 1; i < readings.Length; i++)
        {
            int gap = readings[i].Time - readings[i - 1].Time;
            int minutes = readings[i].Minutes;
            if (minutes != readings[i - 1].Minutes || (gap != minutes && gap % minutes != 0))
            {
                return false;
            }
        }

        return true;
    }
}
