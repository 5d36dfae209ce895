using LoadForecast.Core.Numerics;
using LoadForecast.Core.Readings;

namespace LoadForecast.Forecasting.Predictions;

/// <summary>One meter's forecasts at one lead, while they are being made.</summary>
internal sealed class ForecastRows(int first, int end, bool isExplained)
{
    private readonly List<FallbackSpan> _fallbacks = [];
    private readonly float[] _values = Series.Missing(end - first);
    private readonly float[] _fromCalendar = new float[isExplained ? end - first : 0];
    private readonly float[] _fromWeather = new float[isExplained ? end - first : 0];
    private float[][] _quantiles = [];

    public void Set(int step, float kwh) => _values[step - first] = kwh;

    public void SetQuantile(int step, int level, float kwh)
    {
        _quantiles = _quantiles.Length > 0 ? _quantiles : [.. QuantileLevels.All.Select(_ => Series.Missing(end - first))];
        _quantiles[level][step - first] = kwh;
    }

    public void Explain(int step, float fromCalendar, float fromWeather)
    {
        _fromCalendar[step - first] = fromCalendar;
        _fromWeather[step - first] = fromWeather;
    }

    public void FallBack(int step, float kwh, FallbackRule rule, FallbackReason reason)
    {
        Set(step, kwh);
        if (_fallbacks is [.., var last] && (last.End, last.Rule, last.Reason) == (step, rule, reason))
        {
            _fallbacks[^1] = last with { End = step + 1 };
        }
        else
        {
            _fallbacks.Add(new FallbackSpan(step, step + 1, rule, reason));
        }
    }

    /// <summary>Null if nothing was forecast.</summary>
    public MeterForecast? Of(string meterId) =>
        !_values.AsSpan().ContainsAnyExcept(float.NaN)
            ? null
            : new(meterId, new Series(first, _values), [.. _quantiles.Select(row => new Series(first, row))], _fallbacks)
            {
                FromCalendar = new Series(first, _fromCalendar),
                FromWeather = new Series(first, _fromWeather),
            };
}
