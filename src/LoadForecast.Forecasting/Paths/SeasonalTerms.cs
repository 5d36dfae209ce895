using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Numerics;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Forecasting.Response;

namespace LoadForecast.Forecasting.Paths;

/// <summary>
/// The inputs of a <see cref="SeasonalModel"/> other than the temperature. The factor on each is the size of the effect that it may
/// be expected to have, as a share of the load.
/// </summary>
internal sealed class SeasonalTerms
{
    public const int MostColumns = 256;

    // With less, the time of year cannot be told from the trend.
    private const int DaysForSeasons = 330;

    private readonly WeatherHistory _weather;
    private readonly (WeatherMeasure Measure, float Mean, float Spread)[] _others;
    private readonly int _end;
    private readonly float _generation;

    /// <param name="usesWeather">False if the weather covers too little of the load.</param>
    public SeasonalTerms(Series load, WeatherHistory weather, bool usesWeather)
    {
        _weather = weather;
        _end = load.End;
        HasSeasons = load.Length >= DaysForSeasons * weather.Calendar.StepsPerDay;

        // Sun and wind matter far more where panels or turbines lie behind the meter.
        _generation = load.Range().Lowest < 0 ? 20 : 1;
        _others =
        [
            .. from measure in weather.Known.Present
            where usesWeather && measure != WeatherMeasure.Temperature
            let values = weather.Known[measure].Between(load.First, load.End).Map((step, _) => ValueOf(measure, step))
            where
                values.CountMeasured()
                > Weather.NeededShare * weather.Known[weather.Known.Present.First()].Between(load.First, load.End).CountMeasured()
            let mean = values.Mean()
            select (measure, mean, 0.01f + values.Map((_, value) => value - mean).MeanSize()),
        ];
    }

    public bool HasSeasons { get; }

    public IEnumerable<WeatherMeasure> Others => _others.Select(other => other.Measure);

    public void EncodeCalendar(ref RowWriter row, int step)
    {
        LocalStep local = _weather.Calendar[step];
        int stepsPerDay = _weather.Calendar.StepsPerDay;
        Span<float> waves = stackalloc float[22];
        ResponseTerms.WavesAt(local, stepsPerDay, waves);

        DayKind kind = local.Kind;
        int weekday = kind.IsHoliday ? 6 : kind.Weekday;
        row.Add(10);
        row.AddScaled(0, 0.3f, waves);
        row.AddOneHot(weekday, 7, 0.05f);
        ResponseTerms.AddByClock(ref row, kind.IsDayOff ? 0.1f : 0, waves[..14]);
        foreach (int day in (ReadOnlySpan<int>)[0, 4, 5, 6])
        {
            row.AddScaled(0, weekday == day ? 0.03f : 0, waves[..6]);
        }

        ResponseTerms.AddOddDays(ref row, kind, 0.04f, waves);

        // Daylight needs no earlier year to be known.
        Sun sun = SunAt(step);
        ResponseTerms.AddByClock(ref row, 0.04f * Math.Clamp(0.5f - (5 * sun.Up), 0, 1), waves[..2]);
        row.Add(0.04f * _generation * sun.ClearSkyWm2 / 1000);

        // The shape of the day drifts, as with more solar panels. The drift is not carried on.
        row.AddScaled(0, 0.003f * Math.Max(_end - step, 0) / (365f * stepsPerDay), waves[..4]);

        if (HasSeasons)
        {
            float turns = local.Date.DayOfYear / 365.25f;
            for (int wave = 1; wave <= 6; wave++)
            {
                (float sine, float cosine) = MathF.SinCos(MathF.Tau * wave * turns);
                foreach (float season in (ReadOnlySpan<float>)[sine, cosine])
                {
                    row.Add((wave <= 2 ? 0.01f : 0.004f) * season);
                    row.AddScaled(
                        0,
                        0.01f * season,
                        waves[
                            ..(
                                wave switch
                                {
                                    1 => 14,
                                    2 => 8,
                                    _ => 0,
                                }
                            )
                        ]
                    );
                    if (wave == 1)
                    {
                        ResponseTerms.AddByClock(ref row, kind.IsDayOff ? 0.01f * season : 0, waves[..4]);
                    }
                }
            }

            row.AddScaled(0, local.IsSummerTime ? 0.02f : 0, waves[..14]);
        }
    }

    /// <summary>Humidity, wind and sun, each as its departure from the usual. One that is missing is usual.</summary>
    public void EncodeOtherWeather(ref RowWriter row, int step)
    {
        float felt = _others is [] ? 0 : (_weather.FeltAt(step).Y - HeatResponse.Balance) / 10;
        foreach ((WeatherMeasure measure, float mean, float spread) in _others)
        {
            float departure =
                ValueOf(measure, step) is var value && float.IsNaN(value) ? 0 : Math.Clamp((value - mean) / spread, -5, 5);
            if (measure is WeatherMeasure.Sunshine or WeatherMeasure.Cloud)
            {
                departure *= 2 * SunAt(step).ClearSkyWm2 / 1000;
            }

            float freedom = measure == WeatherMeasure.Humidity ? 0.015f : 0.015f * _generation;
            row.AddScaled(
                0,
                freedom,
                departure,
                Math.Max(departure - 1, 0),
                departure * Math.Max(felt, 0),
                departure * Math.Min(felt, 0)
            );
        }
    }

    private Sun SunAt(int step) => Sun.At(_weather.Calendar.Grid.StartOf(step), _weather.Place);

    // Sunshine counts as a share of a clear sky's, which does not go by the hour or the season.
    private float ValueOf(WeatherMeasure measure, int step) =>
        measure != WeatherMeasure.Sunshine ? _weather.Known[measure][step]
        : SunAt(step).ClearSkyWm2 is > 0 and var clear ? Math.Min(_weather.Known.SolarWm2[step] / Math.Max(clear, 100), 1.2f)
        : _weather.Known.SolarWm2[step];
}
