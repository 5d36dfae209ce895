using LoadForecast.Core;
using LoadForecast.Core.Readings;
using LoadForecast.Evaluation.Scoring;
using LoadForecast.Forecasting.Predictions;
using LoadForecast.Forecasting.Views;

namespace LoadForecast.Evaluation.Monitoring;

/// <summary>One lead of an issued forecast against the readings so far.</summary>
public sealed record LiveLead(LiveError Meters, LiveError Total, long Forecasts);

/// <summary>One issued forecast against the readings so far.</summary>
/// <param name="Forecasts">How many values were issued for single meters.</param>
/// <param name="ActualTotal">For each step of the span. A meter without a reading counts at its forecast.</param>
public sealed record LiveScore(LiveError Meters, LiveError Total, long Forecasts, float[] ActualTotal)
{
    private static readonly StoredFormat Format = new("score of a forecast", "LFLS", 2);

    /// <summary>The same for each lead of the span. Version 1 has none, since its spans had one lead.</summary>
    public IReadOnlyList<LiveLead> Leads
    {
        get => field ?? [new LiveLead(Meters, Total, Forecasts)];
        init;
    }

    /// <param name="leads">The span's part for each lead.</param>
    public static LiveScore Of(Dataset data, IReadOnlyList<Origin> leads, IssuedSeries total, IReadOnlyList<IssuedSeries> meters)
    {
        Dictionary<string, Series> loads = data.Meters.ToDictionary(meter => meter.Id, meter => meter.Load);
        var whole = new TotalForecast(total.Forecast, default, [.. data.Customers.Select(meter => meter.Id)]);
        var measured = MeasuredTotal.Of(data, [.. meters.Select(meter => meter.Forecast)], whole);
        var baseline = MeasuredTotal.Of(
            data,
            [.. meters.Select(meter => meter.Forecast with { Values = meter.Baseline })],
            whole
        );
        LiveLead Of(Origin part)
        {
            Series Cut(Series row) => row.Between(part.Start, part.End);
            return new LiveLead(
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
                LiveError.Of(Cut(measured.Actual), measured.SumOfForecasts, baseline.SumOfForecasts, measured.Quantiles),
                meters.Sum(meter =>
                    (long)
                        Cut(meter.Forecast.Without(span => span.Rule is FallbackRule.Zero or FallbackRule.Segment))
                            .CountMeasured()
                )
            );
        }

        LiveLead[] byLead = [.. leads.Select(Of)];
        return new LiveScore(
            LiveError.Sum(byLead.Select(lead => lead.Meters)),
            LiveError.Sum(byLead.Select(lead => lead.Total)),
            byLead.Sum(lead => lead.Forecasts),
            [
                .. total
                    .Forecast.Values.Measured()
                    .Select(issued => issued.Value + measured.Actual[issued.Step] - measured.SumOfForecasts[issued.Step]),
            ]
        )
        {
            Leads = byLead,
        };
    }

    public static LiveScore Load(byte[] bytes) => Format.ReadJson<LiveScore>(bytes);

    public byte[] Save() => Format.WriteJson(this);
}
