using LoadForecast.Core.Numerics;
using LoadForecast.Forecasting.Views;

namespace LoadForecast.Models.Features.Blocks;

/// <summary>One measure over the last hours and the last day, and against the latest day that is known.</summary>
internal sealed class WeatherLevels(WeatherInputs weather, int measure) : IInputBlock
{
    public int Columns => 3;

    public float Hours(MeterHistory meter, int last) =>
        weather.StandardMean(meter, measure, last, 3, meter.Calendar.StepsPerDay / 24);

    public float Day(MeterHistory meter, int last) =>
        weather.StandardMean(meter, measure, last, 8, 3 * meter.Calendar.StepsPerDay / 24);

    public void Encode(in StepTarget target, ref RowWriter row)
    {
        MeterHistory meter = target.Request.Meter;
        float hours = Hours(meter, target.Step);
        row.Add(hours, Day(meter, target.Step), hours - Hours(meter, target.Lags.Latest));
    }
}
