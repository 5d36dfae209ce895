using LoadForecast.Core.Readings;
using NodaTime;

namespace LoadForecast.Core.Meteorology;

/// <summary>The weighted mean of several places' weather: that of a total, or of a meter whose location is not known.</summary>
public sealed class MeanWeather : ISiteWeather
{
    // A station that lags the others by more than these steps is out of order, and must not hold back their records.
    private readonly int _longestLag;
    private readonly (ISiteWeather Site, float Weight)[] _parts;

    private MeanWeather((ISiteWeather Site, float Weight)[] parts, int stepsPerDay)
    {
        _parts = parts;
        _longestLag = 2 * stepsPerDay;
        Recorded = Weather.Of(measure => Mean(site => site.Recorded[measure]));
    }

    public Coordinates? Coordinates => Meteorology.Coordinates.Amid(_parts.Select(part => part.Site.Coordinates));

    public Weather Recorded { get; }

    /// <summary>The weights of a place that comes more than once add up. The mean of one place is that place.</summary>
    public static ISiteWeather Of(IEnumerable<(ISiteWeather Site, float Weight)> parts, int stepsPerDay)
    {
        (ISiteWeather Site, float Weight)[] sites =
        [
            .. parts.GroupBy(part => part.Site, part => part.Weight).Select(site => (site.Key, site.Sum())),
        ];
        sites = sites.Any(site => site.Weight > 0)
            ? [.. sites.Where(site => site.Weight > 0)]
            : [.. sites.Select(site => (site.Site, 1f))];
        return sites is [var only] ? only.Site : new MeanWeather(sites, stepsPerDay);
    }

    public int RecordedUntil(WeatherMeasure measure, Instant time)
    {
        int[] ends = [.. _parts.Select(part => part.Site.RecordedUntil(measure, time)).DefaultIfEmpty(int.MinValue)];
        long latest = ends.Max();
        return ends.Where(end => latest - end <= _longestLag).Min();
    }

    public Series Forecast(WeatherMeasure measure, Instant time, int first, int end) =>
        Mean(site => site.Forecast(measure, time, first, end));

    public Instant? NewestIssue(Instant time, int first, int end) => _parts.Max(part => part.Site.NewestIssue(time, first, end));

    private Series Mean(Func<ISiteWeather, Series> valuesOf)
    {
        (Series Values, float Weight)[] parts = [.. _parts.Select(part => (valuesOf(part.Site), part.Weight))];
        Series weights = Series.Sum(
            parts.Select(part => part.Values.Map((_, value) => float.IsNaN(value) ? value : part.Weight))
        );
        return Series
            .Sum(parts.Select(part => part.Values.Map((_, value) => part.Weight * value)))
            .Map((step, sum) => sum / weights[step]);
    }
}
