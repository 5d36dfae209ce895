using LoadForecast.Core.Readings;
using LoadForecast.Evaluation.Scoring;
using LoadForecast.Forecasting.Predictions;
using LoadForecast.Forecasting.Views;

namespace LoadForecast.Evaluation.Monitoring;

/// <param name="Awaited">How many meters' readings are waited for.</param>
/// <param name="Readings">How many of those have come, at each step.</param>
public sealed record LeadScoreSums(LiveError Meters, long Forecasts, int Awaited, Series Readings);

/// <summary>What one partition adds to a <see cref="LiveScore"/>.</summary>
/// <param name="Awaited">How many readings are waited for, at each step.</param>
/// <param name="Arrived">How many of those have come.</param>
public sealed record ScoreSums(
    MeasuredSums Model,
    MeasuredSums Baseline,
    IReadOnlyList<LeadScoreSums> Leads,
    Series Awaited,
    Series Arrived
)
{
    /// <param name="meters">The forecasts of the partition's meters.</param>
    public static ScoreSums Of(Dataset data, IReadOnlyList<Origin> leads, IssuedSeries total, IReadOnlyList<IssuedSeries> meters)
    {
        int first = leads[0].Start;
        int end = leads[^1].End;
        Dictionary<string, Series> loads = data.Meters.ToDictionary(meter => meter.Id, meter => meter.Load.Between(first, end));

        // A joiner's readings may take weeks to start, so they are not waited for.
        (Series Load, Series Forecast)[] awaited =
        [
            .. meters.Select(meter =>
                (
                    loads.GetValueOrDefault(meter.Id),
                    meter.Forecast.Without(span => span.Rule is FallbackRule.Zero or FallbackRule.Segment)
                )
            ),
        ];
        LeadScoreSums Of(Origin part)
        {
            Series Cut(Series row) => row.Between(part.Start, part.End);
            Series[] expected = [.. awaited.Where(meter => !Cut(meter.Forecast).IsEmpty).Select(meter => meter.Load)];
            return new LeadScoreSums(
                LiveError.Sum(
                    meters.Select(meter =>
                        LiveError.Of(
                            Cut(loads.GetValueOrDefault(meter.Id)),
                            meter.Forecast.Values,
                            meter.Baseline,
                            meter.Forecast.Quantiles
                        )
                    )
                ),
                awaited.Sum(meter => (long)Cut(meter.Forecast).CountMeasured()),
                expected.Length,
                ScoringThreshold.Readings(expected, part.Start, part.End)
            );
        }

        MeasuredSums Measured(Func<IssuedSeries, MeterForecast> forecastOf) =>
            MeasuredSums.Of(data, data.Customers, meters.Select(forecastOf), total.Forecast.Values);
        return new ScoreSums(
            Measured(meter => meter.Forecast),
            Measured(meter => meter.Forecast with { Values = meter.Baseline }),
            [.. leads.Select(Of)],
            ScoringThreshold.Readings(awaited.Select(meter => meter.Forecast), first, end),
            ScoringThreshold.Readings(awaited.Select(meter => meter.Load.Where(meter.Forecast)), first, end)
        );
    }
}
