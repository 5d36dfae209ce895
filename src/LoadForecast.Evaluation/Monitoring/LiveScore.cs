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

    /// <summary>For a portfolio that is in memory.</summary>
    /// <param name="leads">The span's part for each lead.</param>
    public static LiveScore Of(
        Dataset data,
        IReadOnlyList<Origin> leads,
        IssuedSeries total,
        IReadOnlyList<IssuedSeries> meters
    ) => Of([ScoreSums.Of(data, leads, total, meters)], leads, total);

    public static LiveScore Of(IReadOnlyList<ScoreSums> partitions, IReadOnlyList<Origin> leads, IssuedSeries total)
    {
        MeasuredTotal Measured(Func<ScoreSums, MeasuredSums> sums) =>
            MeasuredTotal.Of(MeasuredSums.Join([.. partitions.Select(sums)]), total.Forecast, default);
        MeasuredTotal measured = Measured(part => part.Model);
        MeasuredTotal baseline = Measured(part => part.Baseline);
        Series awaited = Series.Sum(partitions.Select(part => part.Awaited));
        Series arrived = Series.Sum(partitions.Select(part => part.Arrived));
        LiveLead Of(Origin span, int lead)
        {
            LeadScoreSums[] parts = [.. partitions.Select(part => part.Leads[lead])];
            return ScoringThreshold.IsMet(
                Series.Sum(parts.Select(part => part.Readings)),
                parts.Sum(part => part.Awaited),
                span.Start,
                span.End
            )
                ? new LiveLead(
                    LiveError.Sum(parts.Select(part => part.Meters)),
                    LiveError.Of(
                        measured.Actual.Between(span.Start, span.End),
                        measured.SumOfForecasts,
                        baseline.SumOfForecasts,
                        measured.Quantiles
                    ),
                    parts.Sum(part => part.Forecasts)
                )
                : LiveLead.Unscored;
        }

        return FromLeads(
            [.. leads.Select(Of)],
            [
                .. total
                    .Forecast.Values.Measured()
                    .Select(issued =>
                        ScoringThreshold.IsMeasured(arrived[issued.Step], awaited[issued.Step])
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
