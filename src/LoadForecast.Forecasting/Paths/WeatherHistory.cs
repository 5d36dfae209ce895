using System.Numerics;
using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Forecasting.Views;

namespace LoadForecast.Forecasting.Paths;

/// <summary>All that one view knows of a place's weather, as load feels it. It may go back further than the readings.</summary>
internal sealed class WeatherHistory
{
    private const int MostYears = 30;

    // Each year is moved by up to so many days either way, so that a few years give many paths.
    private const int DaysMoved = 28;

    // A weather forecast counts as known while it has half the climate's error or less, which is about four days.
    private const float MostIgnorance = 0.5f;

    // Buildings take time to warm and cool, so the temperature is also smoothed with these half-lives.
    private static readonly Vector4 HalfLifeHours = new(0.01f, 3, 18, 72);

    private readonly Series _main;
    private readonly Vector4[] _felt;
    private readonly int _stepsPerDay;

    public WeatherHistory(MeterHistory meter, AsOf view)
    {
        Calendar = meter.Calendar;
        Place = meter.Place;
        _stepsPerDay = meter.Calendar.StepsPerDay;
        int from = meter.Cutoff - (int)(MostYears * Lenders.DaysPerYear * _stepsPerDay);
        Known = Weather.Of(measure => Series.Overlay([meter.Weather[measure].From(from), Foreseen(meter, view, measure)]));

        // The temperature decides which days are known. Wind and solar parks may have none.
        Series main = _main = Known.Present.Select(measure => Known[measure]).FirstOrDefault();
        First = main.First;
        End = main.End;
        _felt = Felt(main.Map((step, value) => float.IsNaN(value) || HasTemperature ? value : HeatResponse.Balance));
        Lenders = Lenders.Of(
            main.Measured()
                .CountBy(each => each.Step / _stepsPerDay)
                .Where(day => day.Value >= 0.9 * _stepsPerDay)
                .Select(day => day.Key),
            stride: 1,
            DaysMoved
        );
        Normals = new Normals(Known.TemperatureC, _stepsPerDay, Place);
    }

    public LocalCalendar Calendar { get; }

    public Coordinates Place { get; }

    public Weather Known { get; }

    /// <summary>How much of each smoothed temperature is left after a step.</summary>
    public Vector4 Kept => Vector4.Exp(-MathF.Log(2) * 24 / _stepsPerDay * Vector4.One / HalfLifeHours);

    public Normals Normals { get; }

    public bool HasTemperature => !Known.TemperatureC.IsEmpty;

    public int First { get; }

    public int End { get; }

    /// <summary>Null if not one whole day is known.</summary>
    public Lenders? Lenders { get; }

    /// <summary>The temperature and its smoothed values. A gap keeps those from before it.</summary>
    public Vector4 FeltAt(int step) => _felt[Math.Clamp(step - First, 0, _felt.Length - 1)];

    public bool Has(int step) => Lenders is not null && !float.IsNaN(_main[step]);

    private static Series Foreseen(MeterHistory meter, AsOf view, WeatherMeasure measure) =>
        meter.Site is { } site && !view.KnowsRecordedWeather
            ? meter
                .Outlook[measure]
                .Before(
                    view.Ignorance(site, measure)
                        .Measured()
                        .TakeWhile(each => each.Value <= MostIgnorance)
                        .Select(each => each.Step + 1)
                        .LastOrDefault(int.MinValue)
                )
            : default;

    private Vector4[] Felt(Series temperature)
    {
        var felt = new Vector4[temperature.Length];
        Vector4 kept = Kept;
        for (int at = 0; at < felt.Length; at++)
        {
            var now = new Vector4(temperature.Values[at]);
            felt[at] =
                at == 0 ? now
                : float.IsNaN(now.X) ? felt[at - 1]
                : Vector4.Lerp(now, felt[at - 1], kept);
        }

        return felt;
    }
}
