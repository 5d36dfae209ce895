using LoadForecast.Core.Quality;
using LoadForecast.Core.Readings;

namespace LoadForecast.Forecasting.Paths;

/// <summary>
/// The ways that one load may go over a span. A path of one number has the same year's weather for every load, so paths may be added up.
/// </summary>
internal sealed class LoadPaths
{
    public const int Count = 1000;

    private readonly float[] _ofCalendar;
    private readonly int[] _hours;
    private readonly LevelPaths _levels;
    private readonly ErrorPaths _errors;
    private readonly WeatherPaths? _weather;
    private readonly int _seed;

    /// <param name="name">Tells its chance from that of other loads.</param>
    public LoadPaths(Series load, WeatherHistory weather, StepRange span, int seed, string name)
    {
        int day = weather.Calendar.StepsPerDay;
        Model = new SeasonalModel(load, weather);
        Span = span;
        _seed = seed;
        Floor = new ZeroFloor(load).At(load.End);
        _ofCalendar = Model.OfCalendar(span.First, span.End);
        _hours =
        [
            .. Enumerable.Range(span.First, _ofCalendar.Length).Select(step => HeatResponse.HourOf(weather.Calendar[step], day)),
        ];
        _levels = new LevelPaths(Model.Departures, span.End, day, seed, name);
        _errors = new ErrorPaths(Model.Departures, span.First, span.End, day, seed);
        _weather = Model.UsesWeather ? WeatherUnder(default) : null;
    }

    public SeasonalModel Model { get; }

    public StepRange Span { get; }

    /// <summary>The least kWh that may be forecast.</summary>
    public float Floor { get; }

    public bool HasUnseenSeason => _errors.HasUnseenSeason;

    /// <summary>Null if its place has no weather.</summary>
    public WeatherPaths? WeatherUnder(AssumedWeather assumed) =>
        Model.Weather.Lenders is null
            ? null
            : new WeatherPaths(Model.Weather, Span.First, Span.End, Model.Weather.End, _seed, assumed);

    /// <summary>One path's kWh from a step on. They are not floored, since that would raise their mean.</summary>
    /// <param name="weather">In place of the usual.</param>
    public void Fill(int path, int first, Span<float> kwh, WeatherPaths? weather = null)
    {
        weather = _weather is null ? null : weather ?? _weather;
        for (int i = 0; i < kwh.Length; i++)
        {
            int step = first + i;
            int at = first + i - Span.First;
            kwh[i] =
                _ofCalendar[at]
                + _levels.At(path, step)
                + _errors.At(path, step)
                + (weather is null ? 0 : Model.OfWeather(_hours[at], weather.At(path, step)));
        }

        Model.ToKwh(kwh);
    }
}
