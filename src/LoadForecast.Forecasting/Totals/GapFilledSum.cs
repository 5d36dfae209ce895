using LoadForecast.Core.Readings;

namespace LoadForecast.Forecasting.Totals;

/// <summary>
/// The sum of some meters' loads. A meter's gap would read as a drop, so it is filled from that meter's last known week.
/// No value depends on a later reading, which makes the series safe to cut anywhere.
/// </summary>
internal sealed class GapFilledSum
{
    private readonly Dataset _data;
    private readonly double[] _kwh;
    private readonly int[] _readings;

    public GapFilledSum(Dataset data, IEnumerable<Meter> meters)
    {
        (_data, _kwh, _readings) = (data, new double[data.End - data.First], new int[data.End - data.First]);
        Add(meters);
    }

    public void Add(IEnumerable<Meter> meters) => Count(meters, sign: 1);

    public void Remove(IEnumerable<Meter> meters) => Count(meters, sign: -1);

    /// <summary>It has a value wherever one of its meters has a reading.</summary>
    public Series ToSeries() => new(_data.First, [.. _kwh.Select((kwh, at) => _readings[at] > 0 ? (float)kwh : float.NaN)]);

    private void Count(IEnumerable<Meter> meters, int sign)
    {
        foreach (Series load in meters.Select(meter => meter.Load))
        {
            for (int step = load.First, gapStart = step; step < _data.End; step++)
            {
                if (float.IsNaN(load[step]))
                {
                    _kwh[step - _data.First] += sign * SameTime.InGap(load, _data.Calendar, step, gapStart);
                }
                else
                {
                    _kwh[step - _data.First] += sign * load[step];
                    _readings[step - _data.First] += sign;
                    gapStart = step + 1;
                }
            }
        }
    }
}
