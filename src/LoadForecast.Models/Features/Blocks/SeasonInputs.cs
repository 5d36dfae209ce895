using LoadForecast.Core.Numerics;
using LoadForecast.Core.Time;

namespace LoadForecast.Models.Features.Blocks;

/// <summary>The date, where training spanned enough of a year for it to mean anything.</summary>
internal sealed class SeasonInputs : IInputBlock
{
    public int Columns => 4;

    public void Encode(in StepTarget target, ref RowWriter row)
    {
        LocalStep local = target.Request.Meter.Calendar[target.Step];
        row.Add(local.IsSummerTime);
        row.Add(local.Date.DayOfYear / 366f);
        row.AddWave(local.Date.DayOfYear / 365.25f);
    }
}
