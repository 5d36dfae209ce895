using LoadForecast.Core;
using LoadForecast.Core.Quality;
using LoadForecast.Core.Readings;
using LoadForecast.Evaluation.Analysis;
using LoadForecast.Evaluation.Backtests;
using LoadForecast.Evaluation.Monitoring;
using LoadForecast.Evaluation.Scoring;
using LoadForecast.Forecasting.Predictions;
using LoadForecast.Platform.Runs;
using LoadForecast.Platform.Storage;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Worker.Runs;

/// <summary>All that scoring leaves of an entry, so that a page has only to read it.</summary>
internal sealed record EntryResults(
    RunEntry Entry,
    EntryReport Report,
    byte[] Analysis,
    double UsualBias,
    MeterResult[] Meters,
    BacktestBlock[] Blocks
)
{
    public static EntryResults Of(RunEntry entry, Backtest backtest, Forecaster forecaster, Work work)
    {
        BacktestOutcome outcome = backtest.Test(forecaster, work.Part(0, 0.6));
        var simulated = SimulatedWeatherForecast.Of(backtest, forecaster, work.Part(0.6, 0.8));
        (ForecastsByLead forecasts, Scorecard scores, IReadOnlyList<WeatherStress> stress) = outcome;
        MeterResult[] meters = [.. ResultsOf(entry.Id, forecasts, scores)];

        var analysis = EntryAnalysis.Of(backtest.Data, forecaster, outcome, work.Part(0.8, 0.9));
        return new EntryResults(
            entry,
            new EntryReport(
                scores.Meters,
                scores.Totals,
                meters.Length,
                forecasts.Leads.SelectMany(lead => lead.Meters).Sum(meter => (long)meter.Values.CountMeasured()),
                backtest.HasWeather,
                FallbackSummary.Of(forecasts),
                [.. ModelNotes.Of(forecaster), .. forecasts.Notes],
                [
                    .. ForecastWarnings
                        .Of(backtest.Data, backtest.Views, backtest.Spec.Horizon.IsLong)
                        .Append(Incident.Summary(IncidentTally.Of(backtest.Data.Meters, backtest.Data.Calendar)))
                        .Append(backtest.AbnormalWarning)
                        .OfType<string>(),
                ],
                stress
            )
            {
                ByLead = scores.ByLead,
                WeatherUsed = backtest.WeatherReadBy(forecaster),
                WithWeatherForecast = simulated,
            },
            analysis.Save(),
            UsualBiasOf(backtest.Data, forecasts.Nearest, scores.Scored[0].Totals[0]),
            meters,
            BlocksOf(entry.Id, forecasts, scores, work.Part(0.9, 1))
        );
    }

    /// <summary>Also counts each entry's wins again, now that there is one more rival.</summary>
    public async Task SaveAsync(PlatformDb db)
    {
        var rivals = await db.ResultsOf(Entry.RunId)
            .Select(result => new
            {
                result.MeterId,
                result.EntryId,
                result.Rmse,
            })
            .ToListAsync();
        Dictionary<Guid, int> wins = rivals
            .Concat(
                Meters.Select(result => new
                {
                    result.MeterId,
                    result.EntryId,
                    result.Rmse,
                })
            )
            .GroupBy(result => result.MeterId)
            .Select(meter => meter.GroupBy(result => result.Rmse).MinBy(level => level.Key)!)
            .Where(best => best.Count() == 1)
            .CountBy(best => best.Single().EntryId)
            .ToDictionary();
        foreach (RunEntry entry in await db.EntriesOf(Entry.RunId).ToListAsync())
        {
            entry.MetersWon = wins.GetValueOrDefault(entry.Id);
            entry.Report = entry.Id == Entry.Id ? Report.Save() : entry.Report;
        }

        db.AnalysisBlocks.Add(new AnalysisBlock { EntryId = Entry.Id, Data = Analysis });
        db.MeterResults.AddRange(Meters);
        db.BacktestBlocks.AddRange(Blocks);
    }

    // A blackout in the test must not raise the bar for what counts as drift.
    private static double UsualBiasOf(Dataset data, ForecastSet forecasts, ScoredSeries total)
    {
        Series abnormal = Series.Overlay(data.Meters.SelectMany(meter => meter.Abnormal()));
        Series ordinary = total.Actual.Map((step, kwh) => float.IsNaN(abnormal[step]) ? kwh : float.NaN);
        return Drift.UsualOf(
            ErrorsOverTime
                .Of(data.Calendar, [total with { Actual = ordinary }], forecasts.First, forecasts.End)
                .ByDay.Select(day => day.Scores.Bias)
                .OfType<double>()
        );
    }

    private static IEnumerable<MeterResult> ResultsOf(Guid entryId, ForecastsByLead forecasts, Scorecard card) =>
        from meter in forecasts.Leads.SelectMany(lead => lead.Meters).GroupBy(meter => meter.MeterId)
        let scores = card.ByMeter[meter.Key]
        where scores.Points > 0
        select new MeterResult
        {
            EntryId = entryId,
            MeterId = meter.Key,
            SearchKey = meter.Key.ToUpperInvariant(),
            Points = scores.Points,
            Rmse = scores.Rmse!.Value,
            Mae = scores.Mae!.Value,
            Wape = scores.Wape,
            Bias = scores.Bias,
            Skill = scores.Skill,
            Cover90 = scores.Cover90,
            Fallbacks = meter.SelectMany(lead => lead.Fallbacks).Sum(span => span.End - span.First),
        };

    private static BacktestBlock[] BlocksOf(Guid entryId, ForecastsByLead forecasts, Scorecard card, Work work)
    {
        IEnumerable<(Series Actual, MeterForecast Forecast)> AsScored(ForecastSet lead, ScoredLead scored) =>
            lead
                .Totals.Select(total => total.Sum)
                .Concat(lead.Meters)
                .Zip(scored.Totals.Concat(scored.Meters), (forecast, series) =>
                    (series.Actual, forecast with { Values = series.Forecast, Quantiles = series.Quantiles })
                );
        return work.Map(
            [.. forecasts.Leads.Zip(card.Scored, AsScored).SelectMany(lead => lead).GroupBy(each => each.Forecast.MeterId)],
            (leads, _) =>
                new BacktestBlock
                {
                    EntryId = entryId,
                    MeterId = leads.Key,
                    Data = BacktestBlock.Encode(leads),
                    Beside =
                        leads.Key == Meter.TotalId && card.Scored[0].Totals[0] is var total
                            ? SeriesCodec.Encode(total.Baseline, total.Unmeasured)
                            : null,
                }
        );
    }
}
