using LoadForecast.Core.Market;
using LoadForecast.Core.Numerics;
using LoadForecast.Core.Quality;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Evaluation.Costs;
using LoadForecast.Evaluation.Monitoring;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Predictions;
using LoadForecast.Platform.Forecasts;
using LoadForecast.Platform.Nominations;
using LoadForecast.Platform.Registry;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using Microsoft.EntityFrameworkCore;
using NodaTime;

namespace LoadForecast.Platform.Market;

/// <summary>Whether one override brought a day's nomination nearer to the load.</summary>
/// <param name="AvoidedKwh">By how much the error was smaller with it than without. Below zero if it did harm.</param>
/// <param name="Saved">The same in money. Null without prices.</param>
public sealed record OverrideResult(LocalDate Day, AppliedOverride Override, double AvoidedKwh, double? Saved)
{
    internal static IEnumerable<OverrideResult> Of(LocalDate day, NominatedDay nominated, Series actual, Prices prices) =>
        from applied in nominated.Overrides
        let change = new Series(nominated.Forecast.First, applied.Kwh)
        let steps = actual
            .Where(change)
            .Measured()
            .Where(load => change[load.Step] != 0)
            .Select(load =>
                (
                    load.Step,
                    Load: load.Value,
                    With: nominated.Total[load.Step],
                    Without: nominated.Total[load.Step] - change[load.Step]
                )
            )
            .ToArray()
        where steps is not []
        select new OverrideResult(
            day,
            applied,
            steps.Sum(at => (double)Math.Abs(at.Load - at.Without) - Math.Abs(at.Load - at.With)),
            steps.Sum(at => prices.CostOf(at.Step, at.Load, at.Without) - prices.CostOf(at.Step, at.Load, at.With))
                is var saved
                    and not double.NaN
                ? saved
                : null
        );
}

public sealed record LiveWorthView(Worth Worth, LocalDate From, LocalDate To, IReadOnlyList<OverrideResult> Overrides);

/// <summary>What a deployment has been worth: by its locked nominations, or by its forecasts if its horizon is in hours.</summary>
public sealed class LiveWorth(Database database, TimeProvider clock)
{
    public const string Nominated = "Nominated";
    public const string Model = "The model alone";

    private const int MostForecasts = 1500;

    /// <summary>Null until some of them have readings.</summary>
    /// <param name="days">How far back to go from the last day that has readings.</param>
    public async Task<LiveWorthView?> GetAsync(Caller caller, Guid deploymentId, int days, CancellationToken cancellation)
    {
        await using PlatformDb db = database.Open(caller.TenantToRead());
        Deployment deployment = await db.GetAsync<Deployment>(deploymentId, cancellation);
        Desk desk = await Desk.OfAsync(db, deployment, clock.GetUtcNow().UtcDateTime, cancellation);
        if (deployment.ReportedThrough is not { } through)
        {
            return null;
        }

        var period = new DateInterval(LocalDate.FromDateOnly(through).PlusDays(1 - days), LocalDate.FromDateOnly(through));
        PastLoad past = await desk.PastLoadAsync(period);
        LocalCalendar calendar = past.Calendar;
        Guid portfolioId = deployment.PortfolioId;
        var steps = StepRange.Of(period, calendar);
        Bought[] all = deployment.Horizon.IsInDays
            ? await NominationsAsync(desk, period, past)
            : await ForecastsAsync(db, deployment, steps, past, cancellation);
        Series Joined(Func<Bought, Series> row) => Series.Overlay(all.Select(row));
        Series actual = Series
            .Overlay([past.Actual, Joined(each => each.Actual)])
            .Between(steps.First, steps.End)
            .Where(Joined(each => each.Model.Values));
        if (actual.IsEmpty)
        {
            return null;
        }

        Prices prices = await db.PricesUpToAsync(portfolioId, calendar.Grid, steps, cancellation);
        ExternalForecast[] rivals = await db.RivalsAsync(portfolioId, calendar.Grid, steps, cancellation);
        var model = new MeterForecast(
            Meter.TotalId,
            Joined(each => each.Model.Values),
            [.. QuantileLevels.All.Select((_, level) => Joined(each => each.Model.Quantiles.ElementAtOrDefault(level)))],
            []
        );
        Contender[] contenders =
        [
            .. deployment.Horizon.IsInDays
                ? new[] { new Contender(Nominated, ContenderKind.Own, Joined(each => each.Day!.Total)) }
                : [],
            new(Model, ContenderKind.Own, model.Values),
            new(ModelCatalogue.Baseline, ContenderKind.WeekMean, Joined(each => each.WeekMean)),
            .. rivals
                .Select(rival => rival.Dated())
                .Select(rival => new Contender(
                    rival.Name,
                    ContenderKind.Rival,
                    Joined(each => rival.KnownAt(each.Deadline, calendar.Grid, each.Span))
                )),
        ];
        string[] caveats = all.Count(each => each.Day?.IsMadeAfterwards == true) is > 0 and var late
            ? [$"Of the nominations, {late:N0} came after their gate, from what was known before their day."]
            : [];
        return new LiveWorthView(
            Worth.Of(
                Contest.Of(calendar, [actual], contenders, prices),
                contenders[0].Name,
                model,
                prices,
                calendar,
                desk.Portfolio,
                caveats
            ),
            calendar[actual.First].Date,
            calendar[actual.End - 1].Date,
            [
                .. all.Where(each => each.Day is not null)
                    .SelectMany(each => OverrideResult.Of(calendar[each.Span.First].Date, each.Day!, actual, prices))
                    .Reverse(),
            ]
        );
    }

    private static async Task<Bought[]> NominationsAsync(Desk desk, DateInterval period, PastLoad past) =>
        [
            .. from day in await desk.LockedAsync(period)
            let forecast = day.Forecast
            where past.Fits(forecast)
            select new Bought(
                forecast.Span,
                Instant.FromDateTimeUtc(day.KnownAt),
                new MeterForecast(Meter.TotalId, forecast.Total, [.. forecast.Quantiles.Select(forecast.SeriesOf)], []),
                forecast.SeriesOf(forecast.WeekMean),
                Actual: default,
                day
            ),
        ];

    private static async Task<Bought[]> ForecastsAsync(
        PlatformDb db,
        Deployment deployment,
        StepRange steps,
        PastLoad past,
        CancellationToken cancellation
    )
    {
        LocalCalendar calendar = past.Calendar;
        var spec = new ForecastSpec(deployment.Horizon);
        DateTime start = calendar.Grid.StartOf(steps.First).ToDateTimeUtc();
        DateTime end = calendar.Grid.StartOf(steps.End).ToDateTimeUtc();
        var rows = await (
            from forecast in past.Alike(db, db.Standing(deployment.Id))
            where forecast.Origin >= start && forecast.Origin < end
            join score in db.ForecastScores on forecast.Id equals score.ForecastId
            join block in db.ForecastBlocks.Where(block => block.Position == 0) on forecast.Id equals block.ForecastId
            orderby forecast.Origin descending
            select new
            {
                forecast.Origin,
                forecast.IssuedAt,
                Score = score.Data,
                Block = block,
            }
        )
            .AsNoTracking()
            .Take(MostForecasts)
            .ToListAsync(cancellation);
        return
        [
            .. from row in rows
            let total = row.Block.Decode()[0]
            let lead = spec.Leads(spec.OriginAt(total.Forecast.Values.First, calendar), calendar)[0]
            orderby row.Origin
            select new Bought(
                new StepRange(lead.Start, lead.End),
                Instant.FromDateTimeUtc(row.IssuedAt),
                total.Forecast with
                {
                    Values = total.Forecast.Values.Before(lead.End),
                    Quantiles = [.. total.Forecast.Quantiles.Select(quantile => quantile.Before(lead.End))],
                },
                total.Baseline.Before(lead.End),
                new Series(lead.Start, LiveScore.Load(row.Score).ActualTotal).Before(lead.End),
                Day: null
            ),
        ];
    }

    /// <param name="Deadline">By when a rival must have issued its forecast.</param>
    private sealed record Bought(
        StepRange Span,
        Instant Deadline,
        MeterForecast Model,
        Series WeekMean,
        Series Actual,
        NominatedDay? Day
    );
}
