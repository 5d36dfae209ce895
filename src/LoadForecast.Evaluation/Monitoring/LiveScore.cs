using LoadForecast.Core;
using LoadForecast.Core.Readings;
using LoadForecast.Evaluation.Scoring;
using LoadForecast.Forecasting.Predictions;

namespace LoadForecast.Evaluation.Monitoring;

/// <summary>One issued forecast against the readings so far.</summary>
/// <param name="Forecasts">How many values were issued for single meters.</param>
/// <param name="ActualTotal">For each step of the span. A meter without a reading counts at its forecast.</param>
public sealed record LiveScore(LiveError Meters, LiveError Total, long Forecasts, float[] ActualTotal)
{
    private static readonly StoredFormat Format = new("score of a forecast", "LFLS", 1);

    public static LiveScore Of(Dataset data, IssuedSeries total, IReadOnlyList<IssuedSeries> meters)
    {
        Dictionary<string, Series> loads = data.Meters.ToDictionary(meter => meter.Id, meter => meter.Load);
        var whole = new TotalForecast(total.Forecast, default, [.. meters.Select(meter => meter.Id)]);
        var measured = MeasuredTotal.Of(data, [.. meters.Select(meter => meter.Forecast)], whole);
        var baseline = MeasuredTotal.Of(
            data,
            [.. meters.Select(meter => meter.Forecast with { Values = meter.Baseline })],
            whole
        );
        return new LiveScore(
            LiveError.Sum(
                meters.Select(meter =>
                    LiveError.Of(
                        loads.GetValueOrDefault(meter.Id),
                        meter.Forecast.Values,
                        meter.Baseline,
                        meter.Forecast.Quantiles
                    )
                )
            ),
            LiveError.Of(measured.Actual, measured.SumOfForecasts, baseline.SumOfForecasts, measured.Quantiles),
            meters.Sum(meter => (long)meter.Forecast.Values.Length),
            [
                .. total
                    .Forecast.Values.Measured()
                    .Select(issued => issued.Value + measured.Actual[issued.Step] - measured.SumOfForecasts[issued.Step]),
            ]
        );
    }

    public static LiveScore Load(byte[] bytes) => Format.ReadJson<LiveScore>(bytes);

    public byte[] Save() => Format.WriteJson(this);
}
