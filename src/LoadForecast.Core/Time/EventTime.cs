using NodaTime;
using NodaTime.Text;

namespace LoadForecast.Core.Time;

/// <summary>The steps from <paramref name="First"/> up to <paramref name="End"/>, in which customers were asked to use less.</summary>
public readonly record struct EventSpan(int First, int End)
{
    public int Length => End - First;

    public bool Overlaps(int first, int end) => First < end && first < End;
}

/// <summary>When a demand-response event was, whatever the readings' interval.</summary>
/// <param name="Label">What kind of event it was, such as "high price". It may be empty.</param>
public sealed record EventTime(Instant Start, Instant End, string Label = "")
{
    public const int LongestHours = 72;
    public const int LongestLabel = 60;
    public const int LongestNight = 12;

    private static readonly LocalDateTimePattern Clock = LocalDateTimePattern.CreateWithInvariantCulture("uuuu-MM-dd'T'HH:mm");

    /// <summary>Reads local times: 2013-07-10T14:00/16:00, or with a date on both sides.</summary>
    public static EventTime Parse(string text, DateTimeZone zone)
    {
        if (text.Trim().Replace(' ', 'T').Split('/') is [var from, var to] && ClockIn(from) is { } start)
        {
            if (ClockIn(to) is { } end)
            {
                return OnTheClock(start, end, zone);
            }

            if (ClockWindow.MinutesIn(to) is { } minutes)
            {
                return OnTheClock(start, EndAfter(start, LocalTime.Midnight.PlusMinutes(minutes)), zone);
            }
        }

        throw new InputException(
            $"An event cannot be {InputException.Quote(text)}. Give its local start and end, like 2013-07-10T14:00/16:00."
        );
    }

    /// <summary>An end without a date is the next time that the clock shows it, unless that looks like two times in the wrong order.</summary>
    public static LocalDateTime EndAfter(LocalDateTime start, LocalTime end)
    {
        LocalDateTime next = start.Date.PlusDays(end > start.TimeOfDay ? 0 : 1).At(end);
        return next.Date == start.Date || end == LocalTime.Midnight || next <= start.PlusHours(LongestNight)
            ? next
            : throw new InputException(
                $"The event of {start:uuuu-MM-dd HH:mm} would run to {end:HH:mm} on the next day, which is {(next - start).ToDuration().TotalHours:0.##} hours. Put its start first, or give the date of its end if it was that long."
            );
    }

    public static EventTime OnTheClock(LocalDateTime start, LocalDateTime end, DateTimeZone zone) =>
        new(start.InZoneLeniently(zone).ToInstant(), end.InZoneLeniently(zone).ToInstant());

    public static EventTime OnDay(LocalDate day, ClockWindow window, DateTimeZone zone)
    {
        LocalDateTime start = day.AtMidnight().PlusMinutes(window.StartMinute);
        return OnTheClock(start, start.PlusMinutes(window.Minutes), zone);
    }

    /// <summary>Refuses events that cannot be measured or that overlap, and puts the rest in order.</summary>
    public static EventTime[] InOrder(IEnumerable<EventTime> events, TimeGrid grid, DateTimeZone zone)
    {
        EventTime[] sorted = [.. events.OrderBy(time => time.Start)];
        foreach ((int index, EventTime time) in sorted.Index())
        {
            string? fault =
                index > 0 && sorted[index - 1].End > time.Start
                    ? $"overlaps that of {sorted[index - 1].InWords(zone)}. Keep one of them, or make them one."
                    : time.Fault(grid);
            if (fault is not null)
            {
                throw new InputException($"The event of {time.InWords(zone)} {fault}");
            }
        }

        return sorted;
    }

    public EventSpan On(TimeGrid grid) => new(grid.StepAt(Start), grid.StepFrom(End));

    /// <summary>"2013-07-10 14:00 to 16:00".</summary>
    public string InWords(DateTimeZone zone) => $"{Start.InZone(zone):uuuu-MM-dd HH:mm} to {End.InZone(zone):HH:mm}";

    private static LocalDateTime? ClockIn(string text) =>
        Clock.Parse(text) is { Success: true, Value.Year: >= 1970 and < 2100 } read ? read.Value : null;

    private string? Fault(TimeGrid grid)
    {
        if (End <= Start || End - Start > Duration.FromHours(LongestHours))
        {
            return $"must end after it starts, and within {LongestHours} hours. Correct its end, or split it.";
        }

        if (Label.Length > LongestLabel || Label.Any(char.IsControl))
        {
            return $"has a label that will not fit. Keep it to one line of at most {LongestLabel} printable characters.";
        }

        EventSpan span = On(grid);
        return grid.StartOf(span.First) == Start && grid.StartOf(span.End) == End
            ? null
            : $"does not start and end with the {grid.InWords} intervals of the readings. Round its times to them.";
    }
}
