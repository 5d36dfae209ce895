using LoadForecast.Core.Numerics;
using static LoadForecast.Models.Features.SameTimeLags;

namespace LoadForecast.Models.Features.Blocks;

/// <summary>How many more heating and cooling degrees there are than on the days and hours that the lags come from. It does not tell the season.</summary>
internal sealed class DegreeChanges(WeatherInputs weather) : IInputBlock
{
    private const float BalanceCelsius = 17;

    private readonly float _balance = (BalanceCelsius - weather.Ranges[0].Mean) / weather.Ranges[0].Spread;

    public int Columns => 12;

    public void Encode(in StepTarget target, ref RowWriter row)
    {
        var heat = new StandardWeather(weather, target.Request.Meter, measure: 0);
        int latest = target.Lags.Latest;
        int weekAgo = target.Lags.WeekAgo;
        float hours = heat.Hours(target.Step);
        float day = heat.Day(target.Step);
        Add(ref row, hours, heat.Hours(latest));
        Add(ref row, hours, heat.Hours(weekAgo));
        Add(ref row, hours, heat.Mean(latest, Week, target.Request.Meter.Calendar.StepsPerDay));
        Add(ref row, hours, heat.Hours(target.Request.Origin.Cutoff - 1));
        Add(ref row, day, heat.Day(latest));
        Add(ref row, day, heat.Day(weekAgo));
    }

    private void Add(ref RowWriter row, float now, float then) =>
        row.Add(Math.Min(then, _balance) - Math.Min(now, _balance), Math.Max(now, _balance) - Math.Max(then, _balance));
}
