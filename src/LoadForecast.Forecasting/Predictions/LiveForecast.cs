using LoadForecast.Core;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;

namespace LoadForecast.Forecasting.Predictions;

/// <summary>A meter's or a total's forecast as it was issued.</summary>
/// <param name="Baseline">What <c>week-mean</c> gave from the same readings.</param>
/// <param name="Direct">For a total, the same model fitted to that total itself. Else empty.</param>
public sealed record IssuedSeries(MeterForecast Forecast, Series Baseline, Series Direct = default)
{
    public string Id => Forecast.MeterId;
}

/// <summary>A fitted model's forecast from one origin. With readings that are on time, it is what a backtest gives for that origin.</summary>
/// <param name="Totals">The portfolio's, then any segments'.</param>
public sealed record LiveForecast(
    Origin Origin,
    IReadOnlyList<IssuedSeries> Totals,
    IReadOnlyList<IssuedSeries> Meters,
    IReadOnlyList<FallbackSummary> Fallbacks
)
{
    /// <param name="state">As the forecast before this one left it. It is moved on.</param>
    public static LiveForecast Make(Forecaster forecaster, Dataset data, int start, ForecastState state, Work work)
    {
        Origin origin = forecaster.Plan.Task.OriginAt(start, data.Calendar);
        origin = origin with { AwaitedFrom = data.ArrivedBy(origin.Cutoff) };
        if (start < forecaster.Plan.Cutoff)
        {
            throw new InputException(
                $"The model has learnt from readings up to {data.Calendar.ClockAt(forecaster.Plan.Cutoff):d MMM uuuu, HH:mm}, so it cannot forecast a time before that. Choose a later day."
            );
        }

        ForecastSet set = forecaster.Forecast(data, [origin], state, work);
        Dictionary<string, Meter> meters = data.Meters.ToDictionary(meter => meter.Id);
        Dictionary<string, Series> baselines = set.Meters.ToDictionary(
            meter => meter.MeterId,
            meter => forecaster.Plan.Fallback.Forecast(data, meters[meter.MeterId], [origin], start)
        );
        return new LiveForecast(
            origin,
            [
                .. set.Totals.Select(total => new IssuedSeries(
                    total.Sum,
                    Series.Sum(total.MeterIds.Select(id => baselines[id])),
                    total.Direct
                )),
            ],
            [.. set.Meters.Select(meter => new IssuedSeries(meter, baselines[meter.MeterId]))],
            FallbackSummary.Of(set)
        );
    }
}
