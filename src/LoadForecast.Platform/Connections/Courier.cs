using LoadForecast.Platform.Audit;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Platform.Connections;

/// <summary>Hands a connection's due deliveries to its receiver, nominations first. With none due, it checks that the receiver is there.</summary>
public sealed class Courier(Transports transports, Parcels parcels, ConnectionFaults faults, AuditTrail audit, TimeProvider clock)
{
    public const int DaysOfTries = 3;
    public const int DaysKept = 90;

    private const int MostInRun = 20;
    private static readonly int[] SecondsBetweenTries = [10, 30, 60, 120, 300];

    private DateTime Now => clock.GetUtcNow().UtcDateTime;

    internal async Task<string> TestAsync(PlatformDb db, Connection connection, CancellationToken cancellation)
    {
        using IReceiver receiver = await transports.ReceiverAsync(db, connection, cancellation);
        await receiver.TestAsync(cancellation);
        return connection.Kind is ConnectionKind.Email or ConnectionKind.Webhook
            ? "It works. A test message was sent and accepted."
            : "It works. A file can be written there.";
    }

    internal async Task<RunOutcome> RunAsync(PlatformDb db, Connection connection, CancellationToken cancellation)
    {
        DateTime now = Now;
        DateTime stale = Now.AddDays(-DaysOfTries);
        DateTime old = Now.AddDays(-DaysKept);
        IQueryable<Delivery> own = db.Deliveries.Where(each => each.ConnectionId == connection.Id);
        await own.Where(each => each.AskedAt < old).ExecuteDeleteAsync(cancellation);
        int expired = await own.Where(each => each.NextTryAt != null && each.AskedAt < stale)
            .ExecuteUpdateAsync(set => set.SetProperty(each => each.NextTryAt, (DateTime?)null), cancellation);
        List<Delivery> due = await own.AsNoTracking()
            .Where(each => each.NextTryAt <= now)
            .OrderBy(each => each.Kind != DeliveryKind.Nomination)
            .ThenBy(each => each.CreatedAt)
            .Take(MostInRun)
            .ToListAsync(cancellation);
        if (due is [])
        {
            using IReceiver idle = await transports.ReceiverAsync(db, connection, cancellation);
            await idle.CheckAsync(cancellation);
            return new RunOutcome(
                expired > 0
                    ? $"Gave up {expired:N0} after {DaysOfTries} days. The receiver is ready now."
                    : "The receiver is ready."
            );
        }

        List<string> sent = [];
        foreach (Delivery delivery in due)
        {
            // Planning the next try is also the claim, which only one run wins.
            DateTime next = Now.AddSeconds(SecondsBetweenTries[Math.Min(delivery.Tries, SecondsBetweenTries.Length - 1)]);
            IQueryable<Delivery> row = db.Deliveries.Where(each => each.Id == delivery.Id);
            if (
                await row.Where(each => each.NextTryAt <= now)
                    .ExecuteUpdateAsync(
                        set =>
                            set.SetProperty(each => each.NextTryAt, next).SetProperty(each => each.Tries, each => each.Tries + 1),
                        cancellation
                    ) == 0
            )
            {
                continue;
            }

            try
            {
                await SendAsync(db, connection, delivery, cancellation);
                sent.Add(delivery.Title);
            }
            catch (NotFoundException)
            {
                // What it was to deliver has been deleted, which says nothing of the receiver.
                await row.ExecuteDeleteAsync(cancellation);
            }
            catch (Exception fault) when (ConnectionFaults.IsOfConnection(fault, cancellation))
            {
                // A receiver that is away would keep each of the others waiting as long. They get runs of their own.
                ConnectionException cause = faults.Explain(fault, connection);
                string error = cause.Message;
                DateTime again = cause.IsLasting && !connection.IsFolder ? Now + ConnectionRunner.AfterLastingFault : next;
                await row.ExecuteUpdateAsync(
                    set => set.SetProperty(each => each.Error, error).SetProperty(each => each.NextTryAt, again),
                    cancellation
                );
                return new RunOutcome($"Could not deliver {delivery.Title}. {error}") { IsFailure = true, IsOfDelivery = true };
            }
        }

        string more = sent.Count > 1 ? $" and {sent.Count - 1} more" : "";
        return new RunOutcome(sent is [] ? null : $"Delivered {sent[0]}{more}.");
    }

    private async Task SendAsync(PlatformDb db, Connection connection, Delivery delivery, CancellationToken cancellation)
    {
        Parcel parcel = await parcels.PackAsync(db, connection, delivery, cancellation);
        using IReceiver receiver = await transports.ReceiverAsync(db, connection, cancellation);
        await receiver.SendAsync(parcel, cancellation);

        // It has arrived, so a stop must not keep that from being noted.
        DateTime now = Now;
        await using var transaction = await db.LockTenantAsync(CancellationToken.None);
        await db
            .Deliveries.Where(each => each.Id == delivery.Id)
            .ExecuteUpdateAsync(
                set =>
                    set.SetProperty(each => each.DeliveredAt, now)
                        .SetProperty(each => each.NextTryAt, (DateTime?)null)
                        .SetProperty(each => each.Error, (string?)null),
                CancellationToken.None
            );
        audit.Record(
            db,
            AuditEntry.Automatic,
            AuditTopic.Exports,
            $"Delivered {delivery.Title} through {connection.Name}.",
            connection.PortfolioId
        );
        await db.SaveChangesAsync(CancellationToken.None);
        await transaction.CommitAsync(CancellationToken.None);
    }
}
