using LoadForecast.Core;
using LoadForecast.Core.Time;
using NodaTime;

namespace LoadForecast.Portal.DemandResponse;

/// <summary>An event as it is typed.</summary>
public sealed record EventDraft
{
    public const string Unchanged = "unchanged";
    public const string Enrolled = "enrolled";
    public const string Everyone = "all";
    public const string Named = "named";

    public string Who { get; set; } = Enrolled;

    public string Meters { get; set; } = "";

    public string Date { get; set; } = "";

    public string Hours { get; set; } = "";

    public string EndDate { get; set; } = "";

    public string Label { get; set; } = "";

    public static EventDraft Of(EventTime time, IEnumerable<string> called, DateTimeZone zone)
    {
        LocalDateTime start = time.Start.InZone(zone).LocalDateTime;
        LocalDateTime end = time.End.InZone(zone).LocalDateTime;
        return new EventDraft
        {
            Who = Unchanged,
            Meters = string.Join('\n', called),
            Date = $"{start:uuuu-MM-dd}",
            Hours = $"{start:HH:mm}-{end:HH:mm}",
            EndDate = end.Date == start.Date ? "" : $"{end:uuuu-MM-dd}",
            Label = time.Label,
        };
    }

    /// <summary>Null leaves it to the operation: the enrolled customers of a new event, and the present ones of an edited one.</summary>
    public string[]? Called()
    {
        string[] named = Meters.Split([',', '\n'], StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        return Who switch
        {
            Enrolled or Unchanged => null,
            Everyone => [],
            _ => named is [] ? throw new InputException("No meter is named. List those that were called.") : named,
        };
    }

    public EventTime Time(DateTimeZone zone)
    {
        var window = ClockWindow.Parse(Hours, "The hours");
        LocalDateTime start = Midnight(Date, "The date").PlusMinutes(window.StartMinute);
        LocalDateTime end =
            EndDate == ""
                ? EventTime.EndAfter(start, LocalTime.Midnight.PlusMinutes(window.EndMinute))
                : Midnight(EndDate, "The last day").PlusMinutes(window.EndMinute);
        return EventTime.OnTheClock(start, end, zone) with { Label = Label.Trim() };
    }

    private static LocalDateTime Midnight(string date, string name) =>
        Typed.Date(date, name) is { Year: >= 1970 and < 2100 } day
            ? day.AtMidnight()
            : throw new InputException("Give the event's date.");
}
