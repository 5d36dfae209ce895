using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using NodaTime;

namespace LoadForecast.Platform.DemandResponse;

/// <summary>
/// Fingerprints all that some events take from a portfolio's data: each meter's load and supply, the temperature and the calendar, up
/// to a day after each event. New data that leaves an event's as it was, as a daily upload does, cannot change its result.
/// </summary>
public sealed class EventInputs
{
    private readonly (Guid Id, LocalDate Day, int End)[] _events;
    private readonly Dictionary<Guid, long> _sums = [];

    public EventInputs(IEnumerable<ResponseEvent> events, LocalCalendar calendar, DateOnly firstDay)
    {
        _events =
        [
            .. from called in events
            let span = called.Time.On(calendar.Grid)
            orderby span.End
            select (called.Id, calendar[span.First].Date, span.End + calendar.StepsPerDay),
        ];
        foreach ((Guid id, _, int end) in _events)
        {
            IEnumerable<LocalDate> holidays = calendar.Holidays.Where(day =>
                day.ToDateOnly() >= firstDay && calendar.StartOf(day) < end
            );
            string days = $"{calendar.Grid} {firstDay:O} {string.Join(' ', holidays.Order().Select(day => $"{day:R}"))}";
            _sums[id] = BitConverter.ToInt64(SHA256.HashData(Encoding.UTF8.GetBytes(days)));
        }
    }

    /// <summary>Null for an event that it was not made for.</summary>
    public long? Of(Guid eventId) => _sums.TryGetValue(eventId, out long sum) ? sum : null;

    /// <param name="meter">Without the readings that are held back.</param>
    public void Add(Meter meter) => Add($"meter {meter.Id}", meter.Load, meter.Supply.Covers);

    public void AddTemperature(Series celsius) => Add("temperature", celsius, _ => true);

    // The events are in order, so one pass through the series serves them all.
    private void Add(string name, Series series, Func<LocalDate, bool> countsOn)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        hash.AppendData(Encoding.UTF8.GetBytes(name));
        (int from, bool hasValues) = (series.First, false);
        foreach ((Guid id, LocalDate day, int end) in _events)
        {
            (int, float)[] values = [.. series.Between(from, end).Measured()];
            hash.AppendData(MemoryMarshal.AsBytes(values.AsSpan()));
            (from, hasValues) = (end, hasValues || values is not []);
            _sums[id] += hasValues && countsOn(day) ? BitConverter.ToInt64(hash.GetCurrentHash()) : 0;
        }
    }
}
