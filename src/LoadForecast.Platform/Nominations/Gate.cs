using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Readings;
using LoadForecast.Platform.Audit;
using LoadForecast.Platform.Connections;
using LoadForecast.Platform.Meteorology;
using LoadForecast.Platform.Monitoring;
using NodaTime;

namespace LoadForecast.Platform.Nominations;

/// <summary>Locks a day once its gate has closed, within the caller's transaction. It needs no worker.</summary>
public sealed class Gate(AuditTrail audit, Alerts alerts)
{
    /// <summary>Adds a forecast's drafts. One for a day whose gate has closed without a nomination is locked at once.</summary>
    public async Task TakeAsync(Desk desk, IReadOnlyList<(LocalDate Day, DayForecast Forecast)> drafts)
    {
        desk.Db.NominationDrafts.AddRange(
            drafts.Select(draft => new NominationDraft
            {
                PortfolioId = desk.Portfolio.Id,
                DeploymentId = desk.Deployment.Id,
                Day = draft.Day.ToDateOnly(),
                ForecastId = draft.Forecast.Source!.ForecastId,
                Data = (draft.Forecast with { Source = draft.Forecast.Source with { IssuedAt = desk.Now } }).Save(),
            })
        );
        await desk.Db.SaveChangesAsync(desk.Cancellation);
        foreach (LocalDate day in drafts.Select(draft => draft.Day).Where(day => desk.GateOf(day) <= desk.Now))
        {
            await LockAsync(desk, day);
        }
    }

    /// <summary>Does nothing if the day is locked, or if forecasting is stopped and nobody has approved it.</summary>
    internal async Task LockAsync(Desk desk, LocalDate day)
    {
        Nomination? row = await desk.NominationAsync(day);
        if (row?.LockedAt is not null || (row is null && desk.Deployment.ChampionId is null))
        {
            return;
        }

        if ((row is null ? await ChooseAsync(desk, day) : NominatedDay.Load(row.Data)) is not { } chosen)
        {
            return;
        }

        // A rival has as long as the forecast had. One of a day that was over went by the issue time.
        DateTime gate = desk.GateOf(day);
        DateTime knownAt =
            chosen.Forecast.Source?.IssuedAt is { } issued && issued > gate && issued < desk.StartOf(day.PlusDays(1))
                ? issued
                : gate;
        row ??= await desk.AddAsync(day);
        (row.LockedAt, row.Data) = (
            desk.Now,
            (chosen with { GateAt = gate, KnownAt = knownAt, Market = desk.Portfolio.ReadMarket() }).Save()
        );
        if (row.IsLeading)
        {
            // A day that is over is of no use to a market, so it only goes into the outbox.
            await desk.Db.DeliverAsync(
                desk.Portfolio.Id,
                DeliveryKind.Nomination,
                row.Id,
                $"the nomination for {day:ddd d MMM uuuu}",
                desk.Now,
                to => to.IsFolder || day >= desk.Today
            );
        }

        // Days that are forecast afterwards are no news, but a first nomination for tomorrow is.
        if (row.IsLeading && (desk.Deployment.NominatedThrough < day.ToDateOnly() || day > desk.Today))
        {
            string locked = $"Locked the nomination for {day:ddd d MMM uuuu} at {chosen.TotalKwh:N1} kWh.";
            audit.Record(desk.Db, AuditEntry.Automatic, AuditTopic.Nominations, locked, desk.Portfolio.Id);
            await (
                row.ApprovedBy is null && chosen.Reasons.Count > 0
                    ? alerts.RaiseAsync(
                        desk.Db,
                        desk.Deployment,
                        AlertKind.DoubtfulLock,
                        $"{locked} {string.Join(' ', chosen.Reasons)}"
                    )
                    : alerts.ResolveAsync(desk.Db, desk.Deployment, AlertKind.DoubtfulLock)
            );
        }

        await desk.Db.SaveChangesAsync(desk.Cancellation);
    }

    /// <summary>What is locked if nobody acts. Null only if the portfolio has neither a forecast of the day nor a whole day of readings.</summary>
    internal static async Task<NominatedDay?> ChooseAsync(Desk desk, LocalDate day)
    {
        DateTime gate = desk.GateOf(day);
        bool IsTimely(DayForecast draft) => draft.Source!.IssuedAt <= gate;
        DayForecast[] all = await desk.DraftsAsync(day);
        DayForecast[] own = all.Any(IsTimely) ? [.. all.Where(IsTimely)] : all;
        async Task<NominatedDay> TakeAsync(DayForecast forecast, string? instead)
        {
            NominatedDay nominated = await desk.ComposeAsync(day, forecast, all, desk.Now < gate ? desk.Now : gate);
            string[] newest = own is [var held, ..]
                ?
                [
                    .. held.Doubts.Select(doubt =>
                        $"The newest draft is held: {char.ToLowerInvariant(doubt.Text[0])}{doubt.Text[1..]}"
                    ),
                ]
                : ["The champion has not forecast the day."];
            return instead is null ? nominated : nominated with { Reasons = [.. newest, instead] };
        }

        string Issued(DayForecast draft) => desk.ClockAt(draft.Source!.IssuedAt);
        if (Array.Find(own, draft => draft.IsSound) is { } sound)
        {
            return await TakeAsync(sound, sound == own[0] ? null : $"The last sound draft, of {Issued(sound)}, takes its place.");
        }

        if (Array.Find(await desk.DraftsAsync(day, ofOthers: true), draft => draft.IsSound && IsTimely(draft)) is { } other)
        {
            return await TakeAsync(
                other with
                {
                    SincePrevious = null,
                    SinceLastWeek = null,
                },
                $"Another champion's sound forecast, of {Issued(other)}, takes its place."
            );
        }

        // A model that lacks the weather or a day of readings still knows more than a copy of an earlier day.
        if (Array.Find(own, draft => draft.IsPlausible) is { } plausible)
        {
            return await TakeAsync(
                plausible,
                plausible == own[0]
                    ? null
                    : $"No draft is sound, so the last plausible one, of {Issued(plausible)}, takes its place."
            );
        }

        PastLoad past = await desk.PastLoadAsync(new DateInterval(day.PlusDays(-StandIn.Days), day));
        ISiteWeather weather = (await desk.Db.ReadWeatherAsync(past.Data, desk.Cancellation)).Overall;
        Instant issued = Instant.FromDateTimeUtc(gate);
        int end = past.Calendar.EndOf(day);
        Series celsius = Series.Overlay([
            weather.Forecast(WeatherMeasure.Temperature, issued, past.Calendar.StartOf(day.PlusDays(-StandIn.Days)), end),
            weather.Recorded.TemperatureC.Before(weather.RecordedUntil(WeatherMeasure.Temperature, issued)),
        ]);
        return StandIn.For(day, past, celsius) is var (standIn, like)
                ? await TakeAsync(standIn, $"A stand-in, made of {like:ddd d MMM} and earlier days of its kind, takes its place.")
            : own is [var only, ..] ? await TakeAsync(only, instead: null)
            : null;
    }
}
