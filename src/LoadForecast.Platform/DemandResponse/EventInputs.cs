using System.Security.Cryptography;
using System.Text;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using NodaTime;

namespace LoadForecast.Platform.DemandResponse;

/// <summary>
/// Fingerprints all that some events take from a portfolio's data: each meter's load and supply, the temperature and the calendar, up
/// to a day after each event. New data that leaves an event's as it was, as a daily upload does, cannot change its result.
/// A fingerprint is a sum over the readings, so those of partitions and of settled readings add up.
/// </summary>
public sealed class EventInputs
{
    private readonly (Guid Id, LocalDate Day, int End)[] _events;
    private readonly LocalCalendar _calendar;
    private readonly Dictionary<Guid, long> _sums;

    public EventInputs(IEnumerable<ResponseEvent> events, LocalCalendar calendar)
    {
        _events =
        [
            .. from called in events
            let span = called.Time.On(calendar.Grid)
            orderby span.End, called.Id
            select (called.Id, calendar[span.First].Date, span.End + calendar.StepsPerDay),
        ];
        _calendar = calendar;
        _sums = _events.ToDictionary(called => called.Id, _ => 0L);
    }

    public IReadOnlyDictionary<Guid, long> Sums => _sums;

    /// <summary>The fingerprint of some of one series' values.</summary>
    public static long SumOf(string name, Series series)
    {
        ulong seed = BitConverter.ToUInt64(SHA256.HashData(Encoding.UTF8.GetBytes(name)));
        ulong sum = 0;
        ReadOnlySpan<float> values = series.Values;
        for (int i = 0; i < values.Length; i++)
        {
            sum += float.IsNaN(values[i])
                ? 0
                : Mixed(seed ^ (((ulong)(series.First + i) << 32) | BitConverter.SingleToUInt32Bits(values[i])));
        }

        return (long)sum;
    }

    /// <summary>Null for an event that it was not made for.</summary>
    public long? Of(Guid eventId) => _sums.TryGetValue(eventId, out long sum) ? sum : null;

    /// <summary>The events that rest only on readings before a step, each with its day and the step up to which.</summary>
    public IEnumerable<(Guid Id, LocalDate Day, int End)> Before(int step) => _events.Where(called => called.End <= step);

    /// <param name="load">Some or all of the meter's readings that are not held back.</param>
    public void Add(Meter meter, Series load) => Add(meter.Id, load, meter.Supply.Covers);

    /// <summary>Adds a meter's readings before a step to the later events.</summary>
    /// <param name="sum">As <see cref="SumOf"/>.</param>
    public void AddSettled(Meter meter, long sum, int until)
    {
        foreach ((Guid id, LocalDate day, int end) in _events)
        {
            _sums[id] += end > until && meter.Supply.Covers(day) ? sum : 0;
        }
    }

    /// <summary>Takes in the <see cref="Sums"/> of other readings.</summary>
    public void Add(IEnumerable<KeyValuePair<Guid, long>> sums)
    {
        foreach ((Guid id, long sum) in sums.Where(each => _sums.ContainsKey(each.Key)))
        {
            _sums[id] += sum;
        }
    }

    /// <summary>Adds what belongs to no meter.</summary>
    public void AddSurroundings(Series celsius, DateOnly firstDay)
    {
        Add(Meter.TotalId, celsius, _ => true);
        foreach ((Guid id, _, int end) in _events)
        {
            IEnumerable<LocalDate> holidays = _calendar.Holidays.Where(day =>
                day.ToDateOnly() >= firstDay && _calendar.StartOf(day) < end
            );
            string days = $"{_calendar.Grid} {firstDay:O} {string.Join(' ', holidays.Order().Select(day => $"{day:R}"))}";
            _sums[id] += BitConverter.ToInt64(SHA256.HashData(Encoding.UTF8.GetBytes(days)));
        }
    }

    // SplitMix64's finishing steps.
    private static ulong Mixed(ulong bits)
    {
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }

    // The events are in order, so one pass through the series serves them all.
    private void Add(string name, Series series, Func<LocalDate, bool> countsOn)
    {
        int from = series.First;
        long sum = 0;
        foreach ((Guid id, LocalDate day, int end) in _events.Where(called => called.End > series.First))
        {
            sum = sum + SumOf(name, series.Between(from, end));
            from = end;
            _sums[id] += countsOn(day) ? sum : 0;
        }
    }
}
