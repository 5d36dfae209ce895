using System.Runtime.CompilerServices;
using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Views;

namespace LoadForecast.Models.Features;

/// <summary>
/// A stretch of a meter's load with its gaps and faults filled, and with means over any span in constant time. No value depends on a later
/// reading or on where the stretch starts, so one stretch serves all the origins whose cut-offs lie in it.
/// </summary>
internal sealed class FilledLoad
{
    private readonly float[] _values;
    private readonly double[] _sums;
    private readonly double[] _sizes;

    /// <param name="encode">Applied to each value in kWh.</param>
    public FilledLoad(MeterHistory meter, int from, Scale scale, Func<float, float> encode)
    {
        Series load = scale.WithoutFaults(meter.Load);
        First = Math.Min(Math.Max(from, load.First), meter.Cutoff - 1);
        _values = new float[meter.Cutoff - First];
        _sums = new double[_values.Length + 1];
        _sizes = new double[_values.Length + 1];
        double sum = 0;
        double size = 0;
        for (int step = First, known = load.Before(First).End; step < meter.Cutoff; step++)
        {
            float kwh = load[step];
            if (float.IsNaN(kwh))
            {
                kwh = step == known ? float.NaN : SameTime.Mean(load, meter.Calendar, step, known, LoadView.FillDays);
                kwh = float.IsNaN(kwh) ? load[known - 1] : kwh;
            }
            else
            {
                known = step + 1;
            }

            int at = step - First;
            float value = _values[at] = encode(kwh);
            _sums[at + 1] = sum += value;
            _sizes[at + 1] = size += Math.Abs(value);
        }
    }

    public int First { get; }

    /// <summary>NaN before the stretch.</summary>
    public float this[int step] => step < First ? float.NaN : _values[step - First];

    /// <summary>The mean over as much of a span as lies in the stretch, or NaN.</summary>
    public float Mean(int first, int end) => MeanOf(_sums, first, end);

    /// <summary>The same, of the values without their signs.</summary>
    public float MeanSize(int first, int end) => MeanOf(_sizes, first, end);

    /// <summary>As much of a span as lies in the stretch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<float> Between(int first, int end) =>
        _values.AsSpan(Math.Max(first - First, 0)..Math.Max(end - First, 0));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private float MeanOf(double[] sums, int first, int end)
    {
        first = Math.Max(first, First);
        return end > first ? (float)((sums[end - First] - sums[first - First]) / (end - first)) : float.NaN;
    }
}
