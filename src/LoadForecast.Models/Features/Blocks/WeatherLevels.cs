using LoadForecast.Core.Numerics;

namespace LoadForecast.Models.Features.Blocks;

/// <summary>One measure over the last hours and the last day, and against the latest day that is known.</summary>
internal sealed class WeatherLevels(WeatherInputs weather, int measure) : IInputBlock
{
    public int Columns => 3;

    public void Encode(in StepTarget target, ref RowWriter row)
    {
        var levels = new StandardWeather(weather, target.Request.Meter, measure);
        float hours = levels.Hours(target.Step);
        row.Add(hours, levels.Day(target.Step), hours - levels.Hours(target.Lags.Latest));
    }
}
