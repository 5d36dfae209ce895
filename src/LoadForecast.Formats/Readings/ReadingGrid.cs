using LoadForecast.Core;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Formats.Csv;
using NodaTime;

namespace LoadForecast.Formats.Readings;

/// <param name="Minute">The interval's start, in minutes since 1970.</param>
internal readonly record struct RawReading(int Minute, float Kwh);

/// <summary>Works out the interval of a file's rows, and lays each meter's rows out as a series.</summary>
internal sealed class ReadingGrid(string name, Dictionary<string, List<RawReading>> meters)
{
    private const int LongestSpanYears = 30;
    private const int EnoughToTellTheInterval = 24;

    public MeterReadings Arrange(TimeGrid? settled)
    {
        if (!meters.Values.Any(rows => rows.Exists(row => !float.IsNaN(row.Kwh))))
        {
            throw new InputException($"{name} has a header but no readings. Add a row for each meter and interval.");
        }

        foreach (List<RawReading> rows in meters.Values)
        {
            rows.Sort((a, b) => a.Minute.CompareTo(b.Minute));
        }

        TimeGrid grid = FindGrid(settled);
        CheckSpan(grid);
        return new MeterReadings(
            grid,
            [
                .. meters
                    .OrderBy(meter => meter.Key, StringComparer.Ordinal)
                    .Select(meter => new Meter(meter.Key, Lay(meter.Key, meter.Value, grid))),
            ],
            [.. Warnings(grid)]
        );
    }

    private static IEnumerable<int> Gaps(List<RawReading> rows) =>
        rows.Zip(rows.Skip(1), (a, b) => b.Minute - a.Minute).Where(gap => gap > 0);

    private static string Time(int minute) => CsvText.Cell(Instant.FromUnixTimeSeconds(minute * 60L));

    // The interval is the shortest gap that is common. Taking the shortest of all would let one stray row halve it.
    private TimeGrid FindGrid(TimeGrid? settled)
    {
        Dictionary<int, int> gaps = meters.Values.SelectMany(Gaps).CountBy(gap => gap).ToDictionary();
        if (settled is { } known && gaps.Values.Sum(count => (long)count) < EnoughToTellTheInterval)
        {
            return known;
        }

        if (gaps.Count == 0)
        {
            throw new InputException(
                $"{name} has only one reading per meter, which does not show how long an interval is. Supply more readings."
            );
        }

        int commonest = gaps.Values.Max();
        int minutes = gaps.Where(gap => gap.Value >= commonest / 20.0).Min(gap => gap.Key);
        if (!TimeGrid.Supports(minutes))
        {
            throw new InputException(
                $"The readings in {name} are {minutes} minutes apart. Supply intervals of 5 to 60 minutes that divide an hour."
            );
        }

        if (settled is { } other)
        {
            return other.Minutes == minutes
                ? other
                : throw new InputException(
                    $"{name} has {minutes}-minute readings, but the earlier ones are {other.Minutes}-minute readings. Keep each interval in a portfolio of its own."
                );
        }

        return new TimeGrid(
            minutes,
            meters.Values.SelectMany(rows => rows).CountBy(row => row.Minute % minutes).MaxBy(offset => offset.Value).Key
        );
    }

    // Series are dense, so a mistyped year would otherwise take memory out of all proportion to the file.
    private void CheckSpan(TimeGrid grid)
    {
        (int first, int last) = (meters.Values.Min(rows => rows[0].Minute), meters.Values.Max(rows => rows[^1].Minute));
        long steps = meters.Values.Sum(rows => (long)(rows[^1].Minute - rows[0].Minute) / grid.Minutes);
        if (
            last - first > LongestSpanYears * 366 * NodaConstants.MinutesPerDay
            || steps > 50_000_000 + (20 * meters.Values.Sum(rows => (long)rows.Count))
        )
        {
            throw new InputException(
                $"The readings in {name} are spread from {Time(first)} to {Time(last)}, which is too thin or over {LongestSpanYears} years. Check the earliest and latest for a wrong year."
            );
        }
    }

    private Series Lay(string id, List<RawReading> rows, TimeGrid grid)
    {
        int first = rows[0].Minute;
        float[] values = Series.Missing(((rows[^1].Minute - first) / grid.Minutes) + 1);
        foreach ((int minute, float kwh) in rows)
        {
            if (minute % grid.Minutes != grid.OffsetMinutes)
            {
                throw new InputException(
                    $"{name}: meter {InputException.Quote(id)} has a reading at {Time(minute)}, off the {grid.Minutes}-minute intervals of the others. Correct or remove that row."
                );
            }

            ref float value = ref values[(minute - first) / grid.Minutes];
            if (!float.IsNaN(value) && !float.IsNaN(kwh) && value != kwh)
            {
                throw new InputException(
                    $"{name}: meter {InputException.Quote(id)} has two readings at {Time(minute)}, {CsvText.Cell(value)} and {CsvText.Cell(kwh)}. Keep one of them."
                );
            }

            value = float.IsNaN(kwh) ? value : kwh;
        }

        return new Series(first / grid.Minutes, values);
    }

    private IEnumerable<string> Warnings(TimeGrid grid)
    {
        string[] blank =
        [
            .. meters.Where(meter => meter.Value.TrueForAll(row => float.IsNaN(row.Kwh))).Select(meter => meter.Key),
        ];
        if (blank.Length > 0)
        {
            yield return $"{name} has only blank values for {Wording.Count(blank.Length, "meter")}, such as {InputException.Quote(blank[0])}. A meter is forecast once it has a reading.";
        }

        string[] coarser =
        [
            .. meters
                .Where(meter => meter.Value.Count >= EnoughToTellTheInterval && !Gaps(meter.Value).Contains(grid.Minutes))
                .Select(meter => meter.Key),
        ];
        if (coarser.Length > 0)
        {
            yield return $"{name}: {coarser.Length} of the meters, such as {InputException.Quote(coarser[0])}, never have two readings in a row. "
                + $"They were read as {grid.Minutes}-minute readings with gaps. If their interval is longer, keep them in a portfolio of their own.";
        }
    }
}
