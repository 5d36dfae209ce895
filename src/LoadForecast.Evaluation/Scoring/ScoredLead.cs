using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Predictions;

namespace LoadForecast.Evaluation.Scoring;

/// <summary>A meter or a total over the test period at one lead: what it read, and what the entry and <c>week-mean</c> forecast.</summary>
public sealed record ScoredSeries(string Id, Series Actual, Series Forecast, Series Baseline, IReadOnlyList<Series> Quantiles)
{
    /// <summary>For a total, the same model fitted to that total itself. Else empty.</summary>
    public Series Direct { get; init; }

    /// <summary>For a total, what was forecast for the customers without a reading, and so is left out of <see cref="Forecast"/>.</summary>
    public Series Unmeasured { get; init; }
}

/// <summary>One lead's forecasts beside what they are judged by.</summary>
/// <param name="Totals">The portfolio's, then any segments'. Each is as <see cref="MeasuredTotal"/> has it.</param>
public sealed record ScoredLead(IReadOnlyList<ScoredSeries> Meters, IReadOnlyList<ScoredSeries> Totals)
{
    internal static ScoredLead Of(Dataset data, ForecastSet forecasts, IReadOnlyList<MeterForecast> baselines)
    {
        Dictionary<string, Series> loads = data.Meters.ToDictionary(meter => meter.Id, meter => meter.Load);
        ScoredSeries[] meters =
        [
            .. from each in forecasts.Meters.Zip(baselines)
            let forecast = each.First
            select new ScoredSeries(
                forecast.MeterId,
                loads.GetValueOrDefault(forecast.MeterId).Where(forecast.Values),
                forecast.Values,
                each.Second.Values,
                forecast.Quantiles
            ),
        ];
        ScoredSeries OfTotal(TotalForecast forecast)
        {
            var total = MeasuredTotal.Of(data, forecasts.Meters, forecast);
            return new ScoredSeries(
                forecast.Sum.MeterId,
                total.Actual,
                total.SumOfForecasts,
                MeasuredTotal.Of(data, baselines, forecast).SumOfForecasts,
                total.Quantiles
            )
            {
                Direct = total.ForecastOfSum,
                Unmeasured = total.SumOfForecasts.Map((step, kwh) => forecast.Sum.Values[step] - kwh),
            };
        }

        return new ScoredLead(meters, [.. forecasts.Totals.Select(OfTotal)]);
    }
}
