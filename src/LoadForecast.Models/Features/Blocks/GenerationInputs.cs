using LoadForecast.Core.Numerics;
using LoadForecast.Forecasting.Views;
using static LoadForecast.Models.Features.SameTimeLags;

namespace LoadForecast.Models.Features.Blocks;

/// <summary>Sun, cloud or wind as panels and turbines follow it: at the step itself, and against the times that the lags come from.</summary>
internal sealed class GenerationInputs(WeatherInputs weather, int measure) : IInputBlock
{
    public int Columns => 5;

    public void Encode(in StepTarget target, ref RowWriter row)
    {
        MeterHistory meter = target.Request.Meter;
        int latest = target.Lags.Latest;
        int last = target.Request.Origin.Cutoff - 1;
        float now = weather.StandardAt(meter, measure, target.Step);
        row.Add(now, now - weather.StandardAt(meter, measure, last), now - weather.StandardAt(meter, measure, latest));
        row.Add(now - weather.StandardMean(meter, measure, latest, Week, meter.Calendar.StepsPerDay));
        row.Add(now - weather.StandardMean(meter, measure, last, 8, meter.Calendar.StepsPerDay / 8));
    }
}
