using LoadForecast.Core;
using LoadForecast.Core.Readings;
using LoadForecast.Platform.Audit;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Market;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using Microsoft.EntityFrameworkCore;
using NodaTime;

namespace LoadForecast.Platform.Nominations;

/// <summary>What an analyst does to a nomination before its gate. Each step is one transaction, with its audit entry.</summary>
public sealed class NominationEditor(Database database, AuditTrail audit, JobSignal signal, TimeProvider clock)
{
    /// <summary>Signs the day's figures as they stand with the newest forecast. Later forecasts then change nothing.</summary>
    /// <param name="seen">That of the figures that the analyst has looked at.</param>
    public Task ApproveAsync(
        Caller caller,
        Guid deploymentId,
        LocalDate day,
        CancellationToken cancellation,
        Stamp? seen = null
    ) =>
        ChangeAsync(
            caller,
            deploymentId,
            async desk =>
            {
                Nomination? row = await RequireOpenAsync(desk, day);
                NominatedDay nominated = await desk.DraftsAsync(day) is [var newest, ..] drafts
                    ? await desk.ComposeAsync(day, newest, drafts, desk.Now)
                    : throw new InputException($"There is no forecast of {day:d MMM uuuu} to approve. Ask for one first.");
                string kwh = $"{nominated.TotalKwh:N1} kWh";
                nominated.Stamp.MustBe(seen, $"changed this nomination, or a newer forecast has. It is {kwh} now");
                if (
                    row is not null
                    && NominatedDay.Load(row.Data).Stamp == nominated.Stamp
                    && NominatedDay.Load(row.Data).Forecast.Source == nominated.Forecast.Source
                )
                {
                    return null;
                }

                row ??= await desk.AddAsync(day);
                row.Data = nominated.Save();
                row.ApprovedBy = caller.Name;
                row.ApprovedAt = desk.Now;
                return $"Approved the {(nominated.Forecast.IsSound ? "" : "held ")}nomination for {day:ddd d MMM uuuu} at {kwh}.";
            },
            cancellation
        );

    /// <summary>Takes an approval back, so that the day follows the newest forecast again.</summary>
    public Task ReopenAsync(Caller caller, Guid deploymentId, LocalDate day, CancellationToken cancellation) =>
        ChangeAsync(
            caller,
            deploymentId,
            async desk =>
            {
                if (await RequireOpenAsync(desk, day) is not { } row)
                {
                    return null;
                }

                desk.Db.Remove(row);
                return $"Took back the approval of the nomination for {day:ddd d MMM uuuu}.";
            },
            cancellation
        );

    /// <param name="day">One that it touches. It also holds for the other open days of its period.</param>
    public Task<Guid> OverrideAsync(
        Caller caller,
        Guid deploymentId,
        LocalDate day,
        OverrideRequest request,
        CancellationToken cancellation
    ) => AddAsync(caller, deploymentId, day, _ => Task.FromResult(request), eventId: null, cancellation);

    /// <summary>Takes a planned event's expected reduction off the nomination.</summary>
    public Task<Guid> AllowForAsync(
        Caller caller,
        Guid deploymentId,
        LocalDate day,
        Guid eventId,
        CancellationToken cancellation
    ) =>
        AddAsync(
            caller,
            deploymentId,
            day,
            async desk =>
                (await EventOffer.OnAsync(desk, day)).Find(offer => offer.EventId == eventId)?.AsOverride()
                ?? throw new NotFoundException(
                    "event",
                    "That event is not on offer for this day: it has moved, or an override allows for it already. Reload the page."
                ),
            eventId,
            cancellation
        );

    /// <summary>The days that are locked keep it.</summary>
    public Task WithdrawAsync(Caller caller, Guid deploymentId, Guid overrideId, CancellationToken cancellation) =>
        ChangeAsync(
            caller,
            deploymentId,
            async desk =>
            {
                NominationOverride entered = await desk.Db.Overrides.SingleOrDefaultAsync(
                    each => each.Id == overrideId && each.PortfolioId == desk.Portfolio.Id,
                    cancellation
                ) ?? throw new NotFoundException("override");
                if (entered.WithdrawnAt is not null)
                {
                    return null;
                }

                await RequireOpenAsync(desk, desk.DayOf(entered.To.AddTicks(-1)));
                entered.WithdrawnBy = caller.Name;
                entered.WithdrawnAt = desk.Now;
                return $"Withdrew the override {Described(desk, entered)}{await ReopenAsync(desk, entered.From, entered.To)}";
            },
            cancellation
        );

    /// <summary>For the days that nobody has approved yet.</summary>
    public async Task<Stamp> SetTermsAsync(
        Caller caller,
        Guid deploymentId,
        NominationTerms terms,
        CancellationToken cancellation,
        Stamp? seen = null
    )
    {
        await ChangeAsync(
            caller,
            deploymentId,
            async desk =>
            {
                NominationTerms before = desk.Deployment.ReadTerms();
                terms = terms.Checked(await desk.Db.RivalNamesAsync(desk.Portfolio.Id, cancellation));
                if (terms == before)
                {
                    return null;
                }

                before.Stamp.MustBe(seen, $"chosen to nominate {before}");
                desk.Deployment.Terms = terms.Save();
                return $"Chose to nominate {terms}.";
            },
            cancellation
        );
        return terms.Stamp;
    }

    private static string Described(Desk desk, NominationOverride entered) =>
        $"{entered.InWords}, from {desk.ClockAt(entered.From)} to {desk.ClockAt(entered.To)}: {entered.Reason.TrimEnd('.')}.";

    private static async Task<Nomination?> RequireOpenAsync(Desk desk, LocalDate day) =>
        await desk.NominationAsync(day) is var row && (row?.LockedAt is not null || desk.GateOf(day) <= desk.Now)
            ? throw new InputException(
                $"The gate for {day:d MMM uuuu} has closed, so its nomination can no longer change. Trade the difference within the day."
            )
            : row;

    // What was signed is no longer the number, so it must be approved anew.
    private static async Task<string> ReopenAsync(Desk desk, DateTime from, DateTime to)
    {
        DateOnly first = LocalDate.Max(desk.DayOf(from), desk.NextDay).ToDateOnly();
        DateOnly last = desk.DayOf(to.AddTicks(-1)).ToDateOnly();
        int reopened = await desk
            .Db.Nominations.Where(each =>
                each.PortfolioId == desk.Portfolio.Id && each.Day >= first && each.Day <= last && each.LockedAt == null
            )
            .ExecuteDeleteAsync(desk.Cancellation);
        return reopened == 0 ? "" : $" That took back the approval of {Wording.Count(reopened, "day")}.";
    }

    private static async Task<double> ShareOfAsync(Desk desk, LocalDate day, string segment)
    {
        DayForecast? forecast = (await desk.DraftsAsync(day)).FirstOrDefault();
        Dictionary<string, Series> segments = forecast is null ? [] : await desk.SegmentsAsync(forecast);
        return segments.TryGetValue(segment, out Series kwh)
            ? kwh.Where(forecast!.Total).Mean() / forecast.Total.Mean() is var share && float.IsFinite(share)
                ? share
                : 0
            : throw new InputException(
                $"The day's forecast has no segment {InputException.Quote(segment)}. "
                    + (
                        segments.Count == 0
                            ? "Override the total, or promote a model that has segments."
                            : $"Choose one such as {InputException.Quote(segments.Keys.First())}."
                    )
            );
    }

    private async Task<Guid> AddAsync(
        Caller caller,
        Guid deploymentId,
        LocalDate day,
        Func<Desk, Task<OverrideRequest>> requestOf,
        Guid? eventId,
        CancellationToken cancellation
    )
    {
        Guid id = Ids.New();
        await ChangeAsync(
            caller,
            deploymentId,
            async desk =>
            {
                await RequireOpenAsync(desk, day);
                OverrideRequest request = (await requestOf(desk)).Checked();
                if (request.To <= desk.StartOf(day) || request.From >= desk.StartOf(day.PlusDays(1)))
                {
                    throw new InputException(
                        $"The override lies outside {day:d MMM uuuu}, which runs from {desk.StartOf(day):yyyy-MM-ddTHH:mmZ} to {desk.StartOf(day.PlusDays(1)):yyyy-MM-ddTHH:mmZ}. Correct its times."
                    );
                }

                var entered = new NominationOverride
                {
                    Id = id,
                    PortfolioId = desk.Portfolio.Id,
                    From = request.From,
                    To = request.To,
                    Factor = request.Factor,
                    AddKwh = request.AddKwh,
                    Segment = request.Segment,
                    SegmentShare = request.Segment is { } segment ? await ShareOfAsync(desk, day, segment) : 1,
                    EventId = eventId,
                    Reason = request.Reason,
                    CreatedBy = caller.Name,
                    CreatedAt = desk.Now,
                    Number = 1 + await desk.Db.Overrides.CountAsync(each => each.PortfolioId == desk.Portfolio.Id, cancellation),
                };
                desk.Db.Overrides.Add(entered);
                return $"Entered the override {Described(desk, entered)}{await ReopenAsync(desk, entered.From, entered.To)}";
            },
            cancellation
        );
        return id;
    }

    /// <param name="change">Gives what the audit log is to say, or null if it changed nothing.</param>
    private async Task ChangeAsync(
        Caller caller,
        Guid deploymentId,
        Func<Desk, Task<string?>> change,
        CancellationToken cancellation
    )
    {
        await using PlatformDb db = database.Open(caller.TenantToAnalyse());
        await using var transaction = await db.LockTenantAsync(cancellation);
        Desk desk = await Desk.OpenAsync(db, deploymentId, clock.GetUtcNow().UtcDateTime, cancellation);
        if (await change(desk) is { } step)
        {
            audit.Record(db, caller.Name, AuditTopic.Nominations, step, desk.Portfolio.Id);
            await db.CommitAsync(signal, cancellation);
        }
    }
}
