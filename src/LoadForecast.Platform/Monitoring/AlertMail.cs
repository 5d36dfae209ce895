using LoadForecast.Platform.Accounts;
using LoadForecast.Platform.Mail;
using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Platform.Monitoring;

/// <summary>Mails each open alert once to its tenant's analysts and admins. Whoever was not reached is tried again while the alert is open.</summary>
public sealed class AlertMail(Database database, Mailer mailer, TimeProvider clock)
{
    public static readonly TimeSpan RetryAfter = TimeSpan.FromMinutes(5);

    public async Task SendDueAsync(CancellationToken cancellation)
    {
        if (!mailer.IsSet)
        {
            return;
        }

        DateTime now = clock.GetUtcNow().UtcDateTime;
        await using PlatformDb all = database.OpenWithoutTenant();
        foreach (
            Alert alert in await all.OfActiveTenants<Alert>()
                .Where(each => each.MailAt <= now && each.ResolvedAt == null)
                .ToListAsync(cancellation)
        )
        {
            // Putting it off is also the claim, which only one portal wins.
            await using PlatformDb db = database.Open(alert.TenantId);
            IQueryable<Alert> row = db.Alerts.Where(each => each.Id == alert.Id);
            DateTime retry = NextTry();
            int claimed = await row.Where(each => each.MailAt <= now)
                .ExecuteUpdateAsync(set => set.SetProperty(each => each.MailAt, retry), cancellation);
            if (claimed > 0 && await SendAsync(db, row, cancellation))
            {
                await row.ExecuteUpdateAsync(
                    set => set.SetProperty(each => each.MailAt, (DateTime?)null),
                    CancellationToken.None
                );
            }
        }
    }

    private DateTime NextTry() => clock.GetUtcNow().UtcDateTime + RetryAfter;

    /// <summary>Returns whether everyone has it now.</summary>
    private async Task<bool> SendAsync(PlatformDb db, IQueryable<Alert> row, CancellationToken cancellation)
    {
        // Read under the claim, since another portal may have reached some users after the alerts were listed.
        Alert alert = await row.SingleAsync(cancellation);
        Portfolio portfolio = await db.GetAsync<Portfolio>(alert.PortfolioId, cancellation);
        Guid[] reached = alert.MailedTo ?? [];
        Dictionary<string, Guid> waiting = await db.OwnUsers()
            .Where(user => !user.IsDisabled && (user.Role == Role.Analyst || user.Role == Role.TenantAdmin))
            .Where(user => !reached.Contains(user.Id))
            .ToDictionaryAsync(user => user.Email!, user => user.Id, cancellation);
        await foreach (
            string address in mailer.SendToEachAsync(
                waiting.Keys,
                $"{alert.Title}: {portfolio.Name}",
                $"{alert.Message}\n\n{mailer.LinkTo(alert.Path)}\n",
                cancellation
            )
        )
        {
            // Each message also renews the claim, which a slow server could outlast.
            reached = [.. reached, waiting[address]];
            DateTime retry = NextTry();
            await row.ExecuteUpdateAsync(
                set => set.SetProperty(each => each.MailedTo, reached).SetProperty(each => each.MailAt, retry),
                CancellationToken.None
            );
        }

        return waiting.Values.All(reached.Contains);
    }
}
