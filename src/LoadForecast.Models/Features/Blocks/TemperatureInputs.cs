using LoadForecast.Core.Numerics;
using LoadForecast.Forecasting.Views;
using static LoadForecast.Models.Features.SameTimeLags;

namespace LoadForecast.Models.Features.Blocks;

/// <summary>The temperature now, smoothed as buildings feel it, and against the days and hours that the lags come from.</summary>
internal sealed class TemperatureInputs(WeatherInputs weather) : IInputBlock
{
    private readonly WeatherLevels _levels = new(weather, measure: 0);

    public int Columns => 11;

    public void Encode(in StepTarget target, ref RowWriter row)
    {
        (MeterHistory meter, int step, int latest, int weekAgo) = (
            target.Request.Meter,
            target.Step,
            target.Lags.Latest,
            target.Lags.WeekAgo
        );
        int stepsPerDay = meter.Calendar.StepsPerDay;
        (float hours, float day, float week) = (
            _levels.Hours(meter, step),
            _levels.Day(meter, step),
            weather.StandardMean(meter, 0, latest, Week, stepsPerDay)
        );
        row.Add(hours, day, hours - _levels.Hours(meter, latest), weather.StandardAt(meter, 0, step));
        row.Add(
            weather.StandardMean(meter, 0, step, 4, stepsPerDay / 12),
            week,
            hours - week,
            hours - _levels.Hours(meter, weekAgo)
        );
        row.Add(
            day - _levels.Day(meter, latest),
            day - _levels.Day(meter, weekAgo),
            hours - _levels.Hours(meter, target.Request.Origin.Cutoff - 1)
        );
    }
}
