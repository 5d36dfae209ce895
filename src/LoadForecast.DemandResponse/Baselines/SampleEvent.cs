using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using NodaTime;

namespace LoadForecast.DemandResponse.Baselines;

/// <summary>A made-up demand-response event in made-up readings: on one evening, every fourth meter uses 40% less.</summary>
public static class SampleEvent
{
    private const float Kept = 0.6f;

    public static ClockWindow Window { get; } = new(17 * 60, 20 * 60);

    public static EventTime Before(LocalDate lastDay, DateTimeZone zone) =>
        EventTime.OnDay(lastDay.Previous(IsoDayOfWeek.Wednesday), Window, zone) with
        {
            Label = "Synthetic trial",
        };

    public static IEnumerable<string> Called(IEnumerable<string> meterIds) =>
        meterIds.Order(StringComparer.Ordinal).Where((_, index) => index % 4 == 0);

    public static Dataset PlantIn(Dataset data)
    {
        LocalCalendar calendar = data.Calendar;
        EventSpan span = Before(data.LastDay, calendar.Zone).On(calendar.Grid);
        HashSet<string> called = [.. Called(data.Meters.Select(meter => meter.Id))];
        float Cut(int step, float kwh) => span.Overlaps(step, step + 1) ? MathF.Round(Kept * kwh, 3) : kwh;
        return new Dataset(
            calendar.Grid,
            calendar.Zone,
            data.Meters.Select(meter => called.Contains(meter.Id) ? meter with { Load = meter.Load.Map(Cut) } : meter),
            data.Weather,
            calendar.Holidays
        );
    }
}
