using LoadForecast.Core.Metering;
using LoadForecast.Core.Quality;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Forecasting.Predictions;
using LoadForecast.Platform.Forecasts;
using LoadForecast.Platform.Readings;
using LoadForecast.Platform.Uploads;
using Microsoft.EntityFrameworkCore;
using NodaTime;

namespace LoadForecast.Platform.Nominations;

/// <summary>An earlier forecast's day that a draft is compared with.</summary>
public sealed record Reference(Guid ForecastId, StepRange Steps);

/// <summary>One day of a new forecast's span, with what its draft will be explained against.</summary>
public sealed record DraftPlan(StepRange Steps, Reference? Previous, Reference? LastWeek);

/// <summary>Turns a new forecast into a checked and explained draft for each of its days.</summary>
public static class Drafting
{
    private const int Week = 7;

    /// <summary>The first day also counts if its gate has closed without a nomination, as before the first champion.</summary>
    public static async Task<List<DraftPlan>> PlanAsync(Desk desk, LocalCalendar calendar, int start)
    {
        List<DraftPlan> plans = [];
        LocalDate first = calendar[start].Date;
        Reference? Of(DayForecast? earlier) =>
            earlier is { Source: { } source } && earlier.Grid == calendar.Grid
                ? new Reference(source.ForecastId, earlier.Span)
                : null;
        foreach (
            LocalDate day in Enumerable
                .Range(0, desk.Deployment.Horizon.IsInDays ? desk.Deployment.Horizon.Count : 0)
                .Select(first.PlusDays)
        )
        {
            var steps = new StepRange(calendar.StartOf(day), calendar.EndOf(day));
            if (await desk.NominationAsync(day) is { LockedAt: not null })
            {
                // It is checked all the same, since the position to trade follows it.
                plans.Add(new DraftPlan(steps, Previous: null, LastWeek: null));
            }
            else if (day == first || desk.GateOf(day) > desk.Now)
            {
                // Each reference means reading another forecast's meters, so only the day that is about to lock looks a week back.
                plans.Add(
                    new DraftPlan(
                        steps,
                        Of((await desk.DraftsAsync(day)).FirstOrDefault()),
                        day == first
                        && Of(await LastWeekAsync(desk, day)) is { } kept
                        && await desk.Db.IssuedForecasts.AnyAsync(each => each.Id == kept.ForecastId, desk.Cancellation)
                            ? kept
                            : null
                    )
                );
            }
        }

        return plans;
    }

    /// <param name="fault">Why the champion did not make the forecast, if it did not.</param>
    public static async Task<List<(LocalDate Day, DayForecast Forecast)>> DraftAsync(
        Desk desk,
        DaySource source,
        IssuedSeries total,
        ForecastFacts facts,
        IReadOnlyList<(DraftPlan Plan, Footing Footing)> days,
        string? fault
    )
    {
        if (days is [])
        {
            return [];
        }

        LocalDate first = desk.DayOf(source.Origin);
        PastLoad past = await desk.PastLoadAsync(new DateInterval(first.PlusDays(-StandIn.Days), first));
        Channel channel = (await desk.Db.VersionAsync(desk.Portfolio.Id, source.DataVersion, desk.Cancellation)).Channel;
        List<(LocalDate Day, DayForecast Forecast)> drafts = [];
        foreach ((DraftPlan plan, Footing footing) in days)
        {
            float[] Cut(Series row) => row.ValuesBetween(plan.Steps.First, plan.Steps.End);
            MeterForecast forecast = total.Forecast;
            LocalDate day = facts.Grid.StartOf(plan.Steps.First).InZone(desk.Zone).Date;
            var draft = new DayForecast(
                facts.Grid,
                plan.Steps.First,
                channel,
                Cut(forecast.Values),
                [.. forecast.Quantiles.Select(Cut)],
                Cut(total.Baseline)
            )
            {
                Source = source,
                WeatherKwh = forecast.FromWeather.IsEmpty ? null : DayForecast.Energy(Cut(forecast.FromWeather)),
                CalendarKwh = DayForecast.Energy(Cut(forecast.FromCalendar)),
                Celsius = new Series(0, Cut(new Series(forecast.Values.First, facts.Celsius))).Mean(),
            };
            DayForecast[] earlier = [.. (await desk.DraftsAsync(day)).Where(past.Fits)];

            // A draft from days ago knew too little to hold a fresh one against.
            Doubt? move = Array.Find(earlier, each => each.IsSound && each.Source!.Origin == source.Origin) is { } sound
                ? DraftChecks.OfRevision(draft, sound)
                : DraftChecks.OfDeparture(draft, forecast.FromWeather, past, day);
            DayForecast? previous = Array.Find(earlier, each => each.Source!.ForecastId == plan.Previous?.ForecastId);
            DayForecast? lastWeek = plan.LastWeek is null ? null : await LastWeekAsync(desk, day);
            draft = draft with
            {
                Doubts = [.. new[] { move }.OfType<Doubt>(), .. DraftChecks.OfFooting(footing, fault)],
                PreviousId = previous?.Source!.ForecastId,
                SincePrevious = previous is null
                    ? null
                    : Change.Between(
                        previous,
                        draft,
                        await CausesAsync(desk, previous.Source!, source),
                        footing.CustomersSincePrevious
                    ),
                SinceLastWeek = lastWeek is null
                    ? null
                    : Change.Between(
                        lastWeek,
                        draft,
                        await CausesAsync(desk, lastWeek.Source!, source),
                        footing.CustomersSinceLastWeek,
                        draft.CalendarKwh - lastWeek.CalendarKwh
                    ),
            };
            drafts.Add((day, draft));
        }

        return drafts;
    }

    private static async Task<DayForecast?> LastWeekAsync(Desk desk, LocalDate day) =>
        (await desk.LockedAsync(new DateInterval(day.PlusDays(-Week), day.PlusDays(-Week)))).SingleOrDefault()?.Forecast;

    private static async Task<Causes> CausesAsync(Desk desk, DaySource earlier, DaySource later)
    {
        // A version without an upload is an undo, a ruling or an erasure, which are changes to the readings.
        List<UploadKind?> kinds = await desk
            .Db.DataVersions.Where(data =>
                data.PortfolioId == desk.Portfolio.Id && data.Number > earlier.DataVersion && data.Number <= later.DataVersion
            )
            .Select(data =>
                desk.Db.Uploads.Where(upload => upload.Id == data.UploadId)
                    .Select(upload => (UploadKind?)upload.Kind)
                    .FirstOrDefault()
            )
            .ToListAsync(desk.Cancellation);
        return kinds
            .Select(kind =>
                kind switch
                {
                    UploadKind.Weather or UploadKind.WeatherForecast => Causes.Weather,
                    UploadKind.Attributes => Causes.Customers,
                    UploadKind.Holidays => Causes.Model,
                    _ => Causes.Readings,
                }
            )
            .Append(earlier.VersionId == later.VersionId ? Causes.None : Causes.Model)
            .Append(earlier.Origin == later.Origin ? Causes.None : Causes.Weather | Causes.Readings)
            .Aggregate((all, cause) => all | cause);
    }
}
