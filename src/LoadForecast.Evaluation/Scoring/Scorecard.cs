using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Predictions;

namespace LoadForecast.Evaluation.Scoring;

/// <param name="SumOfForecasts">Of the total as forecast by adding up its meters' forecasts.</param>
/// <param name="ForecastOfSum">Of the total as forecast directly. Null if that was not done.</param>
public sealed record TotalScores(string Id, Scores SumOfForecasts, Scores? ForecastOfSum);

/// <summary>One entry's scores. Every entry forecasts every measured reading of the test period, so all are compared on the same points.</summary>
/// <param name="Meters">Over the single meters.</param>
/// <param name="Totals">The portfolio's, then any segments'.</param>
/// <param name="Baselines">The forecasts of <c>week-mean</c>, in the order of the entry's own.</param>
public sealed record Scorecard(
    Scores Meters,
    IReadOnlyList<TotalScores> Totals,
    IReadOnlyDictionary<string, Scores> ByMeter,
    IReadOnlyList<MeterForecast> Baselines
)
{
    /// <param name="fallback">Gives the <c>week-mean</c> forecasts that skill is measured against.</param>
    public static Scorecard Of(Dataset data, ForecastSet forecasts, Fallback fallback)
    {
        Dictionary<string, Meter> meters = data.Meters.ToDictionary(meter => meter.Id);
        MeterForecast[] baselines =
        [
            .. forecasts.Meters.Select(forecast => new MeterForecast(
                forecast.MeterId,
                fallback.Forecast(data, meters[forecast.MeterId], forecasts.Origins, forecast.Values.First),
                [],
                []
            )),
        ];
        Dictionary<string, ErrorTally> tallies = forecasts
            .Meters.Zip(baselines)
            .ToDictionary(
                pair => pair.First.MeterId,
                pair => new ErrorTally(
                    data.Calendar,
                    meters[pair.First.MeterId].Load,
                    pair.First.Values,
                    pair.Second.Values,
                    pair.First.Quantiles
                )
            );

        TotalScores ScoresOf(TotalForecast forecast)
        {
            var total = MeasuredTotal.Of(data, forecasts.Meters, forecast);
            Series baseline = MeasuredTotal.Of(data, baselines, forecast).SumOfForecasts;
            Scores Score(Series values, IReadOnlyList<Series> quantiles) =>
                ErrorTally.Combine([new ErrorTally(data.Calendar, total.Actual, values, baseline, quantiles)]);
            return new TotalScores(
                forecast.Sum.MeterId,
                Score(total.SumOfForecasts, total.Quantiles),
                total.ForecastOfSum.IsEmpty ? null : Score(total.ForecastOfSum, [])
            );
        }

        return new Scorecard(
            ErrorTally.Combine(tallies.Values),
            [.. forecasts.Totals.Select(ScoresOf)],
            tallies.ToDictionary(pair => pair.Key, pair => ErrorTally.Combine([pair.Value])),
            baselines
        );
    }
}
