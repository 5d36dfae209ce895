using LoadForecast.Platform.Audit;
using LoadForecast.Platform.Forecasts;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Monitoring;
using LoadForecast.Platform.Registry;
using LoadForecast.Platform.Storage;
using Microsoft.EntityFrameworkCore;
using NodaTime;

namespace LoadForecast.Platform.Nominations;

/// <summary>
/// Sees each day through its gate: asks for a forecast in good time, tells of a held draft, and locks. Like the
/// <see cref="LiveScheduler"/> it goes by the rows alone, so a restart loses nothing and several portals may run it.
/// </summary>
public sealed class GateScheduler(Database database, Gate gate, Alerts alerts, JobSignal signal, TimeProvider clock)
{
    private const int MostDaysMadeUp = 31;
    private const int DaysOfDrafts = 7;

    private static readonly TimeSpan LastCall = TimeSpan.FromMinutes(15);

    public Task RunAsync(CancellationToken cancellation) => database.ForEachDeploymentAsync(DueAsync, signal, cancellation);

    private async IAsyncEnumerable<Func<Task>> DueAsync(PlatformDb db, Deployment deployment)
    {
        if (!deployment.Horizon.IsInDays)
        {
            yield break;
        }

        Desk desk = await Desk.OfAsync(db, deployment, clock.GetUtcNow().UtcDateTime, CancellationToken.None);
        LocalDate next = desk.NextDay;
        if (!(deployment.NominatedThrough >= next.PlusDays(-1).ToDateOnly()))
        {
            yield return () => LockDueAsync(desk);
        }

        if (deployment.ChampionId is null)
        {
            yield break;
        }

        DateTime closes = desk.GateOf(next);
        DateTime origin = desk.StartOf(next);
        DayForecast[] drafts = await desk.DraftsAsync(next);
        bool isSettled = await desk.NominationAsync(next) is not null;

        // The daily forecast is often due at the gate itself, which is too late to check and lock.
        DateTime lastOrders = closes - ForecastDeadline.BeforeGateClosure;
        DateTime eve = desk.StartOf(next.PlusDays(-1));
        if (
            !isSettled
            && desk.Now >= lastOrders
            && !drafts.Any(draft => draft.Source!.Origin == origin && draft.Source.IssuedAt > closes.AddDays(-1))
            && !await desk.Db.ForecastOrders.AnyAsync(order =>
                order.DeploymentId == deployment.Id
                && order.CreatedAt >= lastOrders
                && order.NotBefore > eve
                && order.Reason != ForecastReason.Asked
            )
        )
        {
            yield return () => OrderAsync(desk);
        }

        // Files come one after the other, so a draft is not told of while the next is on its way.
        bool isUrgent = desk.Now >= closes - LastCall;
        string DoubtsInWords() =>
            drafts is [var held, ..] ? string.Join(' ', held.Doubts.Select(doubt => doubt.Text)) : "It has no forecast yet.";
        string? message =
            isSettled || drafts is [{ IsSound: true }, ..] || (drafts is [] && !isUrgent) || !await desk.IsLeadingAsync(next)
                ? null
                : $"The nomination for {next:ddd d MMM} locks at {desk.ClockAt(closes)}. {DoubtsInWords()}";
        string? open = await desk
            .Db.OpenAlerts(deployment.Id)
            .Where(alert => alert.Kind == AlertKind.HeldNomination)
            .Select(alert => alert.Message)
            .FirstOrDefaultAsync();
        if (message != open && (message is null || isUrgent || !await IsBusyAsync(desk)))
        {
            yield return () =>
                message is null
                    ? alerts.ResolveAsync(desk.Db, deployment, AlertKind.HeldNomination)
                    : alerts.RaiseAsync(desk.Db, deployment, AlertKind.HeldNomination, message);
        }
    }

    private static Task<bool> IsBusyAsync(Desk desk) =>
        desk
            .Db.Jobs.Open()
            .AnyAsync(job =>
                (job.Kind == JobKind.Import && job.ChainId == desk.Portfolio.Id)
                || (job.Kind == JobKind.Forecast && job.ChainId == desk.Deployment.Id)
            );

    private static async Task OrderAsync(Desk desk)
    {
        bool isImporting = await desk
            .Db.Jobs.Open()
            .AnyAsync(job => job.Kind == JobKind.Import && job.ChainId == desk.Portfolio.Id);
        await desk.Db.OrderForecastAsync(
            desk.Deployment,
            isImporting ? ForecastReason.Deadline : ForecastReason.Schedule,
            AuditEntry.Automatic,
            desk.Now,
            // The half hour before a gate just after midnight begins two days ahead.
            desk.NextDay == desk.Today.PlusDays(1)
                ? null
                : desk.StartOf(desk.NextDay)
        );
    }

    // Days before a deployment's first look are none of its business, unless they have a draft already.
    private static async Task<IEnumerable<LocalDate>> UnseenDaysAsync(Desk desk, LocalDate last)
    {
        if (desk.Deployment.NominatedThrough is { } known)
        {
            LocalDate through = LocalDate.Max(LocalDate.FromDateOnly(known), last.PlusDays(-MostDaysMadeUp));
            return through < last ? new DateInterval(through.PlusDays(1), last) : [];
        }

        List<DateOnly> drafted = await desk
            .Db.NominationDrafts.Where(draft => draft.DeploymentId == desk.Deployment.Id)
            .Select(draft => draft.Day)
            .Distinct()
            .ToListAsync();
        return drafted.Select(LocalDate.FromDateOnly).Where(day => day <= last).Order();
    }

    private async Task LockDueAsync(Desk desk)
    {
        LocalDate last = desk.NextDay.PlusDays(-1);
        foreach (LocalDate day in await UnseenDaysAsync(desk, last))
        {
            await gate.LockAsync(desk, day);
        }

        desk.Deployment.NominatedThrough = last.ToDateOnly();
        DateOnly old = desk.Today.PlusDays(-DaysOfDrafts).ToDateOnly();
        await desk
            .Db.NominationDrafts.Where(draft => draft.DeploymentId == desk.Deployment.Id && draft.Day < old)
            .ExecuteDeleteAsync();
    }
}
