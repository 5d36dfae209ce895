using LoadForecast.Core;
using LoadForecast.Core.Quality;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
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
        BacktestOutcome outcome = backtest.Test(forecaster, work.Part(0, 0.8));
        (ForecastSet forecasts, Scorecard scores, IReadOnlyList<WeatherStress> stress) = outcome;
        MeterResult[] meters = [.. ResultsOf(entry.Id, forecasts, scores)];
        var wholeTest = new Origin(forecasts.First, forecasts.End, backtest.Origins[0].Cutoff);
        var analysis = EntryAnalysis.Of(backtest.Data, forecaster, outcome, work.Part(0.8, 0.9));
        return new EntryResults(
            entry,
            new EntryReport(
                scores.Meters,
                scores.Totals,
                meters.Length,
                forecasts.Meters.Sum(meter => (long)meter.Values.Length),
                backtest.HasWeather,
                FallbackSummary.Of(forecasts),
                ModelNotes.Of(forecaster),
                [
                    .. ForecastWarnings
                        .Of(backtest.Data, wholeTest)
                        .Append(Cleaning.Summary(backtest.Data.Meters))
                        .OfType<string>(),
                ],
                stress
            ),
            analysis.Save(),
            Drift.UsualOf(analysis.Total.Errors.ByDay.Select(day => day.Scores.Bias).OfType<double>()),
            meters,
            BlocksOf(entry.Id, backtest.Data, forecasts, work.Part(0.9, 1))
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

    private static IEnumerable<MeterResult> ResultsOf(Guid entryId, ForecastSet forecasts, Scorecard card) =>
        from meter in forecasts.Meters
        let scores = card.ByMeter[meter.MeterId]
        where scores.Points > 0
        select new MeterResult
        {
            EntryId = entryId,
            MeterId = meter.MeterId,
            SearchKey = meter.MeterId.ToUpperInvariant(),
            Points = scores.Points,
            Rmse = scores.Rmse!.Value,
            Mae = scores.Mae!.Value,
            Wape = scores.Wape,
            Bias = scores.Bias,
            Skill = scores.Skill,
            Cover90 = scores.Cover90,
            Fallbacks = meter.Fallbacks.Sum(span => span.End - span.First),
        };

    private static BacktestBlock[] BlocksOf(Guid entryId, Dataset data, ForecastSet forecasts, Work work)
    {
        (Series, MeterForecast) OfTotal(TotalForecast forecast)
        {
            var total = MeasuredTotal.Of(data, forecasts.Meters, forecast);
            return (total.Actual, forecast.Sum with { Values = total.SumOfForecasts, Quantiles = total.Quantiles });
        }

        (Series Actual, MeterForecast Forecast)[] all =
        [
            .. forecasts.Totals.Select(OfTotal),
            .. forecasts.Meters.Join(
                data.Meters,
                forecast => forecast.MeterId,
                meter => meter.Id,
                (forecast, meter) => (meter.Load.Between(forecasts.First, forecasts.End), forecast)
            ),
        ];
        return work.Map(all, (each, _) => new BacktestBlock
            {
                EntryId = entryId,
                MeterId = each.Forecast.MeterId,
                Data = BacktestBlock.Encode(each.Actual, each.Forecast),
            });
    }
}
