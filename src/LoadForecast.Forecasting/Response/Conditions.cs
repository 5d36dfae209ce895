using LoadForecast.Core.Meteorology;
using LoadForecast.Forecasting.Views;

namespace LoadForecast.Forecasting.Response;

/// <summary>The weather at one step, as load feels it.</summary>
/// <param name="Now">The temperature. Buildings take time to warm and cool, so it is also kept smoothed over hours, half a day and days.</param>
/// <param name="Humidity">Like the wind and the cloud, smoothed over the last hours.</param>
/// <param name="Sunlight">In W/m², at the step and then averaged over the hour to either side, because forecasts mistime clouds.</param>
/// <param name="TurbineWind">Averaged over two hours to either side.</param>
/// <param name="IsKnown">False where the usual weather stands in.</param>
internal readonly record struct Conditions(
    float Now,
    float Hours,
    float HalfDay,
    float Days,
    float Humidity,
    float Wind,
    float Cloud,
    float Sunlight,
    float BroadSunlight,
    float TurbineWind,
    Sun Sun,
    bool IsKnown
)
{
    /// <summary>How far beyond its step it reads the weather.</summary>
    public const int HoursAhead = 2;

    /// <param name="last">Those of the step before, if there are any.</param>
    public static Conditions At(int step, Conditions? last, MeterHistory meter, ResponseTerms terms)
    {
        int hour = meter.Calendar.StepsPerDay / 24;
        float At(WeatherMeasure measure, int hours = 0)
        {
            if (!terms.Has(measure))
            {
                return 0;
            }

            int known = Math.Max(meter.Weather[measure].End, meter.Outlook[measure].End);
            float value = meter.WeatherAt(measure, Math.Min(step + (hours * hour), Math.Max(step, known - 1)));
            return float.IsNaN(value) ? terms.Means[(int)measure] : value;
        }

        float Smoothed(float? before, float now, float halfLifeHours) =>
            float.Lerp(now, before ?? now, float.Exp2(-1 / (halfLifeHours * hour)));
        float Around(WeatherMeasure measure, int hours) => (At(measure, -hours) + At(measure, hours)) / 2;

        Sun sun = terms.HasSun ? Sun.At(meter.Calendar.Grid.StartOf(step), terms.Place) : default;
        (float sunlight, float around) = terms.Has(WeatherMeasure.Sunshine)
            ? (At(WeatherMeasure.Sunshine), Around(WeatherMeasure.Sunshine, 1))
            : (sun.Wm2Under(At(WeatherMeasure.Cloud)), sun.Wm2Under(Around(WeatherMeasure.Cloud, 1)));
        float temperature = At(WeatherMeasure.Temperature);
        float wind = At(WeatherMeasure.Wind);
        return new Conditions(
            temperature,
            Smoothed(last?.Hours, temperature, 3),
            Smoothed(last?.HalfDay, temperature, 12),
            Smoothed(last?.Days, temperature, 36),
            Smoothed(last?.Humidity, At(WeatherMeasure.Humidity), 2),
            Smoothed(last?.Wind, wind, 2),
            Smoothed(last?.Cloud, At(WeatherMeasure.Cloud), 2),
            sunlight,
            (sunlight + around) / 2,
            terms.HasTurbines
                ? (wind + (1.3f * Around(WeatherMeasure.Wind, 1)) + (0.7f * Around(WeatherMeasure.Wind, HoursAhead))) / 3
                : 0,
            sun,
            terms.Measures is not [var main, ..]
                || !float.IsNaN(meter.Weather[main][step])
                || !float.IsNaN(meter.Outlook[main][step])
        );
    }

    public Conditions Warmer(float degrees) =>
        this with
        {
            Now = Now + degrees,
            Hours = Hours + degrees,
            HalfDay = HalfDay + degrees,
            Days = Days + degrees,
        };

    public Conditions Sunnier(float share) =>
        this with
        {
            Sunlight = Sunlight * (1 + share),
            BroadSunlight = BroadSunlight * (1 + share),
        };

    public Conditions Windier(float speed) => this with { TurbineWind = Math.Max(TurbineWind + speed, 0) };
}
