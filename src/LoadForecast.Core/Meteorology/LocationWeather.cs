using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using NodaTime;

namespace LoadForecast.Core.Meteorology;

/// <summary>A named place with its own weather.</summary>
public sealed class LocationWeather : ISiteWeather
{
    private readonly AlignedWeather _recorded;
    private readonly ForecastCorrection _correction;

    /// <param name="rows">Of two values for one time and issue, the later in this list counts.</param>
    internal LocationWeather(string name, IReadOnlyList<WeatherRecord> rows, TimeGrid grid, DateTimeZone zone)
    {
        Name = name;
        Coordinates = rows.Select(row => row.Coordinates).LastOrDefault(place => place is not null);
        _recorded = new AlignedWeather(rows.Where(row => row.IssuedAt is null), grid, zone);
        Issues =
        [
            .. rows.Where(row => row.IssuedAt is not null)
                .GroupBy(row => row.IssuedAt!.Value)
                .OrderByDescending(issue => issue.Key)
                .Select(issue => new WeatherIssue(issue.Key, [.. issue], grid, zone)),
        ];
        _correction = new ForecastCorrection(this, grid);
    }

    /// <summary>Empty for the weather of files that name no location.</summary>
    public string Name { get; }

    public Coordinates? Coordinates { get; }

    public Weather Recorded => _recorded.Values;

    /// <summary>The newest first.</summary>
    public IReadOnlyList<WeatherIssue> Issues { get; }

    public int RecordedUntil(WeatherMeasure measure, Instant time) => _recorded.SettledUntil(measure, time);

    public Series Forecast(WeatherMeasure measure, Instant time, int first, int end) =>
        Newest(time, first, end, issue => _correction.Corrected(issue, measure));

    /// <summary>As <see cref="Forecast"/>, but with the values that the provider gave.</summary>
    public Series AsIssued(WeatherMeasure measure, Instant time, int first, int end) =>
        Newest(time, first, end, issue => issue.Values[measure]);

    public Instant? NewestIssue(Instant time, int first, int end) =>
        Issues.FirstOrDefault(issue => issue.IssuedAt <= time && issue.Between(first, end).Present.Any())?.IssuedAt;

    private Series Newest(Instant time, int first, int end, Func<WeatherIssue, Series> valuesOf)
    {
        Series known = default;
        foreach (WeatherIssue issue in Issues.Where(issue => issue.IssuedAt <= time && issue.Between(first, end).Present.Any()))
        {
            if (
                valuesOf(issue).Between(first, end) is { IsEmpty: false } older
                && (known = Series.Overlay([older, known])).CountMeasured() == end - first
            )
            {
                break;
            }
        }

        return known;
    }
}
