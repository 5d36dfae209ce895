using LoadForecast.Core.Market;
using LoadForecast.Core.Quality;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Evaluation.Costs;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Predictions;
using LoadForecast.Platform.Runs;
using LoadForecast.Platform.Storage;
using Microsoft.EntityFrameworkCore;
using NodaTime;

namespace LoadForecast.Platform.Market;

/// <summary>Worked out when it is read, so that prices and rivals that came after a run count in its report too.</summary>
internal static class RunWorth
{
    /// <summary>At the first lead. Null if there are neither prices nor a rival's forecasts for the test.</summary>
    public static async Task<Worth?> OfAsync(PlatformDb db, RunReport report, CancellationToken cancellation, bool always = false)
    {
        Run run = report.Run;
        LocalCalendar calendar = report.Calendar;
        var test = StepRange.Of(new DateInterval(run.Split.TestFrom, run.Split.TestTo), calendar);
        Prices prices = await db.PricesUpToAsync(run.PortfolioId, calendar.Grid, test, cancellation);
        ExternalForecast[] rivals = await db.RivalsAsync(run.PortfolioId, calendar.Grid, test, cancellation);
        if (rivals is [] && prices.Whole.Between(test.First, test.End).IsEmpty && !always)
        {
            return null;
        }

        Guid[] ids = [.. report.Ranked.Select(scored => scored.Entry.Id)];
        Dictionary<Guid, BacktestBlock> totals = await db
            .BacktestBlocks.AsNoTracking()
            .Where(block => ids.Contains(block.EntryId) && block.MeterId == Meter.TotalId)
            .ToDictionaryAsync(block => block.EntryId, cancellation);
        ScoredEntry best = report.On(ScoreLevel.Total).Winner;
        if (totals.Count < ids.Length)
        {
            throw new NotFoundException("run");
        }

        ((Series actual, MeterForecast forecast), (Series weekMean, Series unmeasured)) = (
            totals[best.Entry.Id].Decode()[0],
            totals[best.Entry.Id].DecodeBeside()
        );
        bool isWhole = run.ReadMeters() is { Attribute: null, Ids: null, Sample: null };
        Contender[] contenders =
        [
            .. report.Ranked.Select(scored => new Contender(
                scored.Name,
                scored.Entry.Request.IsBaseline ? ContenderKind.WeekMean : ContenderKind.Own,
                totals[scored.Entry.Id].Decode()[0].Forecast.Values
            )),
            .. weekMean.IsEmpty || report.Ranked.Any(scored => scored.Entry.Request.IsBaseline)
                ? []
                : new[] { new Contender(ModelCatalogue.Baseline, ContenderKind.WeekMean, weekMean) },
            .. rivals
                .Where(_ => isWhole)
                .Select(rival => new Contender(
                    rival.Name,
                    ContenderKind.Rival,
                    rival.Replayed(run.Spec, calendar, test).Less(unmeasured)
                )),
        ];
        IEnumerable<string> caveats =
            isWhole ? rivals.Where(rival => rival.HasUndatedIssues).Select(rival => rival.OfUndatedIssues)
            : rivals is [] ? []
            : ["Rivals are left out, since they forecast the whole portfolio and this run has only some of its meters."];
        return Worth.Of(
            Contest.Of(calendar, [actual], contenders, prices),
            best.Name,
            forecast,
            prices,
            calendar,
            report.View.Portfolio,
            caveats
        );
    }
}
