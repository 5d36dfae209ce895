using LoadForecast.Core;
using LoadForecast.Core.Time;
using LoadForecast.Formats.Interpretation;
using LoadForecast.Formats.Tables;
using NodaTime;

namespace LoadForecast.Formats.Context;

/// <summary>A row for each demand-response event, with its start and its end. The first other column of text is its label.</summary>
public static class EventFile
{
    public const int MostEvents = 1000;

    public static IReadOnlyList<EventTime> Read(Stream content, FileReport report) =>
        ContextTables.Read(content, report, byTime: true, table => Events(table, report).Take(MostEvents + 1))
            is { Count: > 0 and <= MostEvents } events
            ? events
            : throw new InputException(
                $"{report.Name} has no events, or over {MostEvents:N0}. Give a row for each, with its start and end."
            );

    private static IEnumerable<EventTime> Events(Table table, FileReport report)
    {
        TimeColumns times = ContextTables.RequireDates(table, report, "times like 2024-07-10 14:00");
        DateTimeZone? zone = TableZone.Find(table, times, report);
        Column? label = Array.Find(table.Columns, column => column is { Role: null, IsNumeric: false, Values: not [] });
        using Rows row = table.Open();
        while (row.Next())
        {
            if (times.TryRead(row, out RowTime time) is >= 0 and var faulty)
            {
                throw times.Fault(row, faulty);
            }

            if (time.Start is not { Day: { } day, Second: { } second } || (time.End.Second is null && time.Minutes == 0))
            {
                throw table.Fault(
                    row,
                    times.Main,
                    "the event needs a date, a start time and an end time. Add columns named start and end."
                );
            }

            Instant At(LocalDateTime clock, int? offset) =>
                offset is { } minutes
                    ? clock.WithOffset(Offset.FromSeconds(60 * minutes)).ToInstant()
                    : clock.InZoneLeniently(zone ?? throw report.Unanswered(times.ZoneQuestion, Setting.TimeZone)).ToInstant();

            LocalDateTime start = Stamp.DateOf(day).AtMidnight().PlusSeconds(second);
            yield return new EventTime(
                At(start, time.Start.Offset),
                At(EndOf(time, start), time.End.Offset ?? time.Start.Offset),
                row[label?.Index ?? -1].ToString().ReplaceLineEndings(" ").Replace('\t', ' ')
            );
        }
    }

    private static LocalDateTime EndOf(RowTime time, LocalDateTime start)
    {
        if (time.End.Second is not { } second)
        {
            return start.PlusMinutes(time.Minutes);
        }

        return time.End.Day is { } day
            ? Stamp.DateOf(day).AtMidnight().PlusSeconds(second)
            : EventTime.EndAfter(start, LocalTime.Midnight.PlusSeconds(second));
    }
}
