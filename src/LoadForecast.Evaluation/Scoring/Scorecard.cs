using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Predictions;
using LoadForecast.Forecasting.Training;

namespace LoadForecast.Evaluation.Scoring;

/// <param name="SumOfForecasts">Of the total as forecast by adding up its meters' forecasts.</param>
/// <param name="ForecastOfSum">Of the total as forecast directly. Null if that was not done.</param>
public sealed record TotalScores(string Id, Scores SumOfForecasts, Scores? ForecastOfSum);

/// <summary>The scores at one lead.</summary>
/// <param name="Total">Of the sum of the meters' forecasts.</param>
public sealed record LeadScores(Scores Meters, Scores Total);

/// <summary>
/// One entry's scores, over all leads unless they say otherwise. Every entry forecasts every measured reading of the test period,
/// so all are compared on the same points.
/// </summary>
/// <param name="Meters">Over the single meters.</param>
/// <param name="Totals">The portfolio's, then any segments'.</param>
/// <param name="Scored">What was scored at each lead.</param>
public sealed record Scorecard(
    Scores Meters,
    IReadOnlyList<TotalScores> Totals,
    IReadOnlyDictionary<string, Scores> ByMeter,
    IReadOnlyList<LeadScores> ByLead,
    IReadOnlyList<ScoredLead> Scored
)
{
    /// <summary>On the meters' load alone, so without their abnormal readings.</summary>
    public static Scorecard Of(Dataset data, ForecastsByLead forecasts, TrainingPlan plan) =>
        Of(data, forecasts, WeekMeanBaseline.Of(data, plan, forecasts));

    /// <param name="data">The readings to judge by.</param>
    /// <param name="baseline">What skill is measured against.</param>
    public static Scorecard Of(Dataset data, ForecastsByLead forecasts, ForecastsByLead baseline)
    {
        ScoredLead[] leads = [.. forecasts.Leads.Zip(baseline.Leads, (lead, plain) => ScoredLead.Of(data, lead, plain.Meters))];
        ErrorTally Tally(IEnumerable<ScoredSeries> all) =>
            all.Aggregate(new ErrorTally(data.Calendar), (tally, series) =>
                tally.Add(series.Actual, series.Forecast, series.Baseline, series.Quantiles)
            );
        Scores Score(IEnumerable<ScoredSeries> all) => ErrorTally.Combine([Tally(all)]);

        Dictionary<string, ErrorTally> byMeter = leads
            .SelectMany(lead => lead.Meters)
            .GroupBy(meter => meter.Id)
            .ToDictionary(meter => meter.Key, Tally);
        Scores meters = ErrorTally.Combine(byMeter.Values);
        return new Scorecard(
            meters,
            [
                .. leads
                    .SelectMany(lead => lead.Totals)
                    .GroupBy(total => total.Id)
                    .Select(total => new TotalScores(
                        total.Key,
                        Score(total),
                        total.First().Direct.IsEmpty
                            ? null
                            : Score(total.Select(lead => lead with { Forecast = lead.Direct, Quantiles = [] }))
                    )),
            ],
            byMeter.ToDictionary(meter => meter.Key, meter => ErrorTally.Combine([meter.Value])),
            [
                .. leads.Select(lead => new LeadScores(
                    leads.Length == 1 ? meters : ErrorTally.Combine(lead.Meters.Select(meter => Tally([meter]))),
                    Score([lead.Totals[0]])
                )),
            ],
            leads
        );
    }
}
