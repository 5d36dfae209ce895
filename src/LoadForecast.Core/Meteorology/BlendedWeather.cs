using LoadForecast.Core.Readings;
using NodaTime;

namespace LoadForecast.Core.Meteorology;

/// <summary>A location's weather with some of its neighbours' mixed in. It has a value only where the location itself has one.</summary>
public sealed class BlendedWeather : ISiteWeather
{
    private readonly ISiteWeather[] _means;

    /// <param name="neighbours">The location itself takes the weight that they leave in each measure.</param>
    public BlendedWeather(
        ISiteWeather own,
        IReadOnlyList<(WeatherMeasure Measure, ISiteWeather Site, float Weight)> neighbours,
        int stepsPerDay
    )
    {
        Own = own;
        _means =
        [
            .. from measure in Weather.Measures
            let parts = neighbours.Where(part => part.Measure == measure).Select(part => (part.Site, part.Weight)).ToArray()
            select MeanWeather.Of([(own, 1 - parts.Sum(part => part.Weight)), .. parts], stepsPerDay),
        ];
        Recorded = Weather.Of(measure => _means[(int)measure].Recorded[measure].Where(own.Recorded[measure]));
    }

    public ISiteWeather Own { get; }

    public Coordinates? Coordinates => Own.Coordinates;

    public Weather Recorded { get; }

    public int RecordedUntil(WeatherMeasure measure, Instant time) =>
        Math.Min(Own.RecordedUntil(measure, time), _means[(int)measure].RecordedUntil(measure, time));

    public Series Forecast(WeatherMeasure measure, Instant time, int first, int end) =>
        _means[(int)measure].Forecast(measure, time, first, end).Where(Own.Forecast(measure, time, first, end));

    public Instant? NewestIssue(Instant time, int first, int end) => Own.NewestIssue(time, first, end);
}
