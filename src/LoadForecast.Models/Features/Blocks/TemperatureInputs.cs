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
        MeterHistory meter = target.Request.Meter;
        int step = target.Step;
        int latest = target.Lags.Latest;
        int weekAgo = target.Lags.WeekAgo;
        var heat = new StandardWeather(weather, meter, measure: 0);
        int stepsPerDay = meter.Calendar.StepsPerDay;
        float hours = heat.Hours(step);
        float day = heat.Day(step);
        float week = heat.Mean(latest, Week, stepsPerDay);
        row.Add(hours, day, hours - heat.Hours(latest), heat[step]);
        row.Add(heat.Mean(step, 4, stepsPerDay / 12), week, hours - week, hours - heat.Hours(weekAgo));
        row.Add(day - heat.Day(latest), day - heat.Day(weekAgo), hours - heat.Hours(target.Request.Origin.Cutoff - 1));
    }
}
