using LoadForecast.Core;
using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Time;
using LoadForecast.Forecasting.Books;
using LoadForecast.Forecasting.Generation;
using LoadForecast.Forecasting.Paths;
using NodaTime;

namespace LoadForecast.Forecasting.Outlooks;

/// <summary>One segment's paths under one scenario.</summary>
internal sealed class ScenarioPaths
{
    // Where nothing tells of the sky. It lets about two thirds of a clear sky's light through.
    private const float UsualCloudPercent = 80;

    private readonly SegmentPaths _segment;
    private readonly WeatherPaths? _weather;
    private readonly Sun[] _sun = [];
    private readonly int _from;
    private readonly float _factor = 1;
    private readonly float _solarKwh;

    /// <param name="share">The segment's share of the book, by which it gets new panels that the scenario gives to no one segment.</param>
    public ScenarioPaths(SegmentPaths segment, Scenario scenario, double share, LocalCalendar calendar)
    {
        _segment = segment;
        LoadPaths shape = segment.Shape;
        _from =
            scenario.From is { } day && day > calendar[shape.Span.First].Date.ToDateOnly()
                ? calendar.StartOf(LocalDate.FromDateOnly(day))
                : shape.Span.First;
        if ((scenario.Segment ?? segment.Segment.Name) == segment.Segment.Name)
        {
            _factor = (float)(1 + (scenario.CustomersPercent / 100));
            _solarKwh = (float)(scenario.SolarKw * (scenario.Segment is null ? share : 1) * calendar.Grid.Minutes / 60);
        }

        HasOwnWeather = scenario.Weather != default;
        _weather = HasOwnWeather || _solarKwh > 0 ? shape.WeatherUnder(scenario.Weather) : null;
        if (_solarKwh > 0)
        {
            Duration half = Duration.FromMinutes(calendar.Grid.Minutes / 2.0);
            _sun =
            [
                .. Enumerable
                    .Range(_from, shape.Span.End - _from)
                    .Select(step => Sun.At(calendar.Grid.StartOf(step) + half, shape.Model.Weather.Place)),
            ];
        }
    }

    private bool HasOwnWeather { get; }

    /// <summary>Refuses other weather for a book that is not known to respond to any.</summary>
    public static void RequireWeather(Scenario scenario, IEnumerable<SegmentPaths> segments)
    {
        if (
            scenario.Weather != default
            && !segments.Any(segment => segment.Shape.Model.Measures.Contains(WeatherMeasure.Temperature))
        )
        {
            throw new InputException(
                $"The scenario {InputException.Quote(scenario.Name)} changes the weather, but no temperatures cover enough of the readings. Add them, or leave it out."
            );
        }
    }

    /// <summary>How much larger the segment is at a step than without the scenario.</summary>
    public float FactorAt(int step) => step >= _from ? _factor : 1;

    /// <param name="usual">The same path without a scenario.</param>
    /// <param name="floor">The least that new panels may leave of an interval's load.</param>
    public void Fill(int path, int first, ReadOnlySpan<float> usual, Span<float> kwh, float floor)
    {
        if (HasOwnWeather)
        {
            _segment.Fill(path, first, kwh, _weather);
        }
        else
        {
            usual.CopyTo(kwh);
        }

        for (int step = Math.Max(first, _from); step < first + kwh.Length && (_factor != 1 || _solarKwh > 0); step++)
        {
            float load = _factor * kwh[step - first];
            kwh[step - first] =
                _solarKwh > 0 && _sun[step - _from].Up > 0
                    ? Math.Max(load - (_solarKwh * Yield(path, step)), Math.Min(load, floor))
                    : load;
        }
    }

    // The sky is that of the path's own weather, so a dull day is cold and dark at once.
    private float Yield(int path, int step)
    {
        Weather known = _segment.Shape.Model.Weather.Known;
        int then = _weather?.At(path, step).Step ?? step;
        float cloud = known.CloudCoverPercent[then];
        return Sunlight
            .Of(_sun[step - _from], known.SolarWm2[then], float.IsNaN(cloud) ? UsualCloudPercent : cloud)
            .Yield(Facing.Equator);
    }
}
