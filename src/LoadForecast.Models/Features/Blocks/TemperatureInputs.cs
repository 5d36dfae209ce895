using LoadForecast.Core.Numerics;
using LoadForecast.Forecasting.Views;
using static LoadForecast.Models.Features.SameTimeLags;

namespace LoadForecast.Models.Features.Blocks;

/// <summary>The temperature now, smoothed as buildings feel it, and against the days and hours that the lags come from.</summary>
internal sealed class TemperatureInputs(WeatherInputs weather) : IInputBlock
{
    public int Columns => 11;

    public void Encode(in StepTarget target, ref RowWriter row)
    {
        (MeterHistory meter, int step, int latest, int weekAgo) = (
            target.Request.Meter,
            target.Step,
            target.Lags.Latest,
            target.Lags.WeekAgo
        );
        (var heat, int stepsPerDay) = (new StandardWeather(weather, meter, measure: 0), meter.Calendar.StepsPerDay);
        (float hours, float day, float week) = (heat.Hours(step), heat.Day(step), heat.Mean(latest, Week, stepsPerDay));
        row.Add(hours, day, hours - heat.Hours(latest), heat[step]);
        row.Add(heat.Mean(step, 4, stepsPerDay / 12), week, hours - week, hours - heat.Hours(weekAgo));
        row.Add(day - heat.Day(latest), day - heat.Day(weekAgo), hours - heat.Hours(target.Request.Origin.Cutoff - 1));
    }
}
