using System.Runtime.CompilerServices;
using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Views;

namespace LoadForecast.Models.Features;

/// <summary>One measure of a meter's weather, in standard deviations from its training mean. It finds the series once for many steps.</summary>
internal readonly struct StandardWeather(WeatherInputs weather, MeterHistory meter, int measure)
{
    private readonly Series _outlook = meter.Outlook[weather.Measures[measure]];
    private readonly Series _recorded = meter.Weather[weather.Measures[measure]];
    private readonly WeatherRange _range = weather.Ranges[measure];

    public float this[int step]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            float value = _outlook[step];
            value = float.IsNaN(value) ? _recorded[step] : value;
            return ((float.IsNaN(value) ? weather.At(meter, measure, step) : value) - _range.Mean) / _range.Spread;
        }
    }

    /// <summary>Of <paramref name="count"/> steps, going back from <paramref name="last"/>.</summary>
    public float Mean(int last, int count, int apart = 1)
    {
        float sum = 0;
        for (int i = 0; i < count; i++)
        {
            sum += this[last - (i * apart)];
        }

        return sum / count;
    }

    /// <summary>Over the last three hours.</summary>
    public float Hours(int last) => Mean(last, 3, meter.Calendar.StepsPerDay / 24);

    /// <summary>Over the last day.</summary>
    public float Day(int last) => Mean(last, 8, 3 * meter.Calendar.StepsPerDay / 24);
}
