using LoadForecast.Core;
using LoadForecast.Core.Readings;
using LoadForecast.Evaluation.Scoring;
using LoadForecast.Forecasting.Predictions;
using LoadForecast.Forecasting.Views;

namespace LoadForecast.Evaluation.Monitoring;

/// <summary>One lead of an issued forecast against the readings so far. It has no errors until they meet the <see cref="ScoringThreshold"/>.</summary>
public sealed record LiveLead(LiveError Meters, LiveError Total, long Forecasts)
{
    public static LiveLead Unscored { get; } = new(default, default, 0);
}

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
        Series[] Expected(int first, int end) =>
            [.. awaited.Where(meter => meter.Forecast.Between(first, end).CountMeasured() > 0).Select(meter => meter.Load)];

        LiveLead Of(Origin part)
        {
            Series Cut(Series row) => row.Between(part.Start, part.End);
            if (!ScoringThreshold.IsMet(Expected(part.Start, part.End), part.Start, part.End))
            {
                return LiveLead.Unscored;
            }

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
                awaited.Sum(meter => (long)Cut(meter.Forecast).CountMeasured())
            );
        }

        return FromLeads(
            [.. leads.Select(Of)],
            [
                .. total
                    .Forecast.Values.Measured()
                    .Select(issued =>
                        ScoringThreshold.IsMeasured(Expected(issued.Step, issued.Step + 1), issued.Step)
                            ? issued.Value + measured.Actual[issued.Step] - measured.SumOfForecasts[issued.Step]
                            : float.NaN
                    ),
            ]
        );
    }

    /// <summary>Earlier releases scored a lead on however few readings. Such a lead is read as unscored.</summary>
    public static LiveScore Load(byte[] bytes)
    {
        LiveScore stored = Format.ReadJson<LiveScore>(bytes);
        return FromLeads(
            [
                .. stored.Leads.Select(lead =>
                    lead.Meters.Points < ScoringThreshold.LeastShare * lead.Forecasts ? LiveLead.Unscored : lead
                ),
            ],
            stored.ActualTotal
        );
    }

    public byte[] Save() => Format.WriteJson(this);

    private static LiveScore FromLeads(LiveLead[] leads, float[] actualTotal) =>
        new(
            LiveError.Sum(leads.Select(lead => lead.Meters)),
            LiveError.Sum(leads.Select(lead => lead.Total)),
            leads.Sum(lead => lead.Forecasts),
            actualTotal
        )
        {
            Leads = leads,
        };
}
