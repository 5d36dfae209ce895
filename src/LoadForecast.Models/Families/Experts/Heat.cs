using System.Runtime.Intrinsics;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Models.Features;

namespace LoadForecast.Models.Families.Experts;

/// <summary>Buildings take time to warm and cool, so load follows the temperature as smoothed with these half-lives.</summary>
internal enum Smoothed
{
    Not,
    OverAnHour,
    OverSixHours,
    OverADay,
}

/// <summary>The temperature from well before a cut-off to the end of the day that is forecast, in standard deviations.</summary>
internal sealed class Heat
{
    // The same weekday, and a few days for the smoothing to settle.
    private const int DaysBack = 11;

    private readonly int _first;

    // A lane for each way of smoothing.
    private readonly Vector128<float>[] _series;

    public Heat(WeatherInputs weather, ForecastRequest request)
    {
        int day = request.Meter.Calendar.StepsPerDay;
        _first = request.Origin.Cutoff - (DaysBack * day);
        var temperature = new StandardWeather(weather, request.Meter, measure: 0);
        float Rate(int hours) => hours == 0 ? 1 : 1 - MathF.Pow(0.5f, 24f / hours / day);
        Vector128<float> rates = Vector128.Create(Rate(0), Rate(1), Rate(6), Rate(24));
        Vector128<float> kept = Vector128<float>.One - rates;
        Vector128<float> smoothed = Vector128.Create(temperature[_first]);
        _series = new Vector128<float>[request.Origin.End - _first];
        for (int i = 0; i < _series.Length; i++)
        {
            _series[i] = smoothed = Vector128.MultiplyAddEstimate(smoothed, kept, rates * temperature[_first + i]);
        }
    }

    public float At(int step, Smoothed smoothed) => _series[step - _first][(int)smoothed];
}
