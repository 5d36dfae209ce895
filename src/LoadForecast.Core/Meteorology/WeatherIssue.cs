using LoadForecast.Core.Time;
using NodaTime;

namespace LoadForecast.Core.Meteorology;

/// <summary>One weather forecast for one location.</summary>
public sealed class WeatherIssue
{
    // Most issues of an archive are too old for a forecast ever to look at.
    private readonly Lazy<Weather> _values;
    private readonly int _first;
    private readonly int _end;

    internal WeatherIssue(Instant issuedAt, WeatherRecord[] rows, TimeGrid grid, DateTimeZone zone)
    {
        IssuedAt = issuedAt;
        _values = new(() => WeatherRecord.Align(rows, grid, zone));
        _first = grid.StepAt(rows.Min(row => row.Time)) - grid.StepsPerDay;
        _end = grid.StepAt(rows.Max(row => row.Time)) + (2 * grid.StepsPerDay);
    }

    public Instant IssuedAt { get; }

    public Weather Values => _values.Value;

    internal Weather Between(int first, int end) => first < _end && _first < end ? Values.Between(first, end) : default;
}
