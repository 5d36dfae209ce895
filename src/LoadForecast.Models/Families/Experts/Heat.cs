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

    private static readonly int[] HalfLifeHours = [1, 6, 24];

    private readonly int _first;
    private readonly float[][] _series;

    public Heat(WeatherInputs weather, ForecastRequest request)
    {
        int day = request.Meter.Calendar.StepsPerDay;
        _first = request.Origin.Cutoff - (DaysBack * day);
        float[] raw =
        [
            .. Enumerable.Range(_first, request.Origin.End - _first).Select(step => weather.StandardAt(request.Meter, 0, step)),
        ];
        _series = [raw, .. HalfLifeHours.Select(hours => Smooth(raw, rate: 1 - MathF.Pow(0.5f, 24f / hours / day)))];
    }

    public float At(int step, Smoothed smoothed) => _series[(int)smoothed][step - _first];

    private static float[] Smooth(float[] raw, float rate)
    {
        float[] smoothed = [.. raw];
        for (int i = 1; i < raw.Length; i++)
        {
            smoothed[i] = float.Lerp(smoothed[i - 1], raw[i], rate);
        }

        return smoothed;
    }
}
