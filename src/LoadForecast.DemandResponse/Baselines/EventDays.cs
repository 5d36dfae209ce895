using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using NodaTime;

namespace LoadForecast.DemandResponse.Baselines;

/// <summary>An event's clock hours on its own day or an earlier one. An <i>offset</i> counts steps from the start of those hours.</summary>
public sealed class EventDay
{
    private readonly int[] _steps;
    private readonly bool[] _isInEvent;
    private readonly int _lead;

    internal EventDay(LocalCalendar calendar, EventSpan span, int back, IReadOnlyList<EventSpan> events, Series celsius)
    {
        _lead = calendar.StepsPerDay;
        _steps =
        [
            .. Enumerable.Range(span.First - _lead, span.Length + (2 * _lead)).Select(at => calendar.DaysEarlier(at, back)),
        ];
        EventSpan[] near = [.. events.Where(other => other.Overlaps(_steps[0], _steps[^1] + 1))];
        _isInEvent = [.. _steps.Select(step => Array.Exists(near, other => other.Overlaps(step, step + 1)))];

        LocalStep start = calendar[_steps[_lead]];
        Date = start.Date;
        Kind = start.Kind;
        int dayEnd = calendar.EndOf(Date);
        int end = Math.Max(dayEnd, _steps[_lead + span.Length - 1] + 1);
        HasEvent = Array.Exists(near, other => other.Overlaps(start.DayStart, end));
        HasClockChange = calendar[start.DayStart - 1].UtcOffsetMinutes != calendar[end - 1].UtcOffsetMinutes;
        HighestCelsius = celsius.Between(start.DayStart, dayEnd) is { IsEmpty: false } known
            ? known.Measured().Max(reading => reading.Value)
            : float.NaN;
    }

    public LocalDate Date { get; }

    public DayKind Kind { get; }

    public bool HasEvent { get; }

    public bool HasClockChange { get; }

    public bool IsOrdinary => !HasEvent && !HasClockChange;

    public float HighestCelsius { get; }

    public float Read(Series series, int offset) => series[_steps[_lead + offset]];

    /// <summary>A reading during an event says nothing of ordinary load, so here it is missing.</summary>
    public float ReadOutsideEvents(Series load, int offset) => _isInEvent[_lead + offset] ? float.NaN : Read(load, offset);

    public float[] ReadHours(Series series, int length)
    {
        var values = new float[length];
        for (int offset = 0; offset < length; offset++)
        {
            values[offset] = Read(series, offset);
        }

        return values;
    }
}

/// <summary>An event's day and those before it, by how many days back they lie. All meters share it.</summary>
public sealed class EventDays
{
    private const int MostDays = 500;

    private readonly EventDay[] _days;

    /// <param name="events">All that are known. Their days are no guide to ordinary load.</param>
    /// <param name="firstDay">The first with readings.</param>
    public EventDays(LocalCalendar calendar, EventSpan span, IReadOnlyList<EventSpan> events, Series celsius, LocalDate firstDay)
    {
        Calendar = calendar;
        Span = span;
        Celsius = celsius;
        int earlier = Math.Clamp(Period.DaysBetween(firstDay, calendar[span.First].Date), 0, MostDays);
        _days = [.. Enumerable.Range(0, earlier + 1).Select(back => new EventDay(calendar, span, back, events, celsius))];
    }

    public LocalCalendar Calendar { get; }

    public EventSpan Span { get; }

    public Series Celsius { get; }

    public int Count => _days.Length;

    /// <summary>Whether the meter was a customer on the event's day. If not, it neither took part nor serves as a control.</summary>
    public bool IsInSupply(Meter meter) => meter.Supply.Covers(_days[0].Date);

    /// <summary>How many days back the event's hours must lie to be over before they begin again: one, unless they last over a day.</summary>
    public int Stride => (Span.Length + Calendar.StepsPerDay - 1) / Calendar.StepsPerDay;

    public EventDay this[int back] => _days[back];

    /// <summary>To the nearest whole step.</summary>
    public int StepsIn(double hours) => (int)Math.Round(hours * 60 / Calendar.Grid.Minutes, MidpointRounding.AwayFromZero);

    /// <summary>The ordinary days before one, newest first: working days if it is one, and else days off.</summary>
    public IEnumerable<int> LikeDaysBefore(int back) =>
        Enumerable
            .Range(back + Stride, Math.Max(Count - back - Stride, 0))
            .Where(earlier => _days[earlier].IsOrdinary && _days[earlier].Kind.IsDayOff == _days[back].Kind.IsDayOff);
}
