using LoadForecast.Platform.Accounts;
using LoadForecast.Platform.Mail;
using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Platform.Monitoring;

/// <summary>Mails each open alert once to its tenant's analysts and admins. A failed send is tried again while the alert is open.</summary>
public sealed class AlertMail(Database database, Mailer mailer, TimeProvider clock)
{
    public static readonly TimeSpan RetryAfter = TimeSpan.FromMinutes(5);

    public async Task SendDueAsync(CancellationToken cancellation)
    {
        if (!mailer.IsSet)
        {
            return;
        }

        DateTime now = clock.GetUtcNow().UtcDateTime,
            retry = now + RetryAfter;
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
            int claimed = await row.Where(each => each.MailAt <= now)
                .ExecuteUpdateAsync(set => set.SetProperty(each => each.MailAt, retry), cancellation);
            if (claimed > 0 && await SendAsync(db, alert, cancellation))
            {
                await row.ExecuteUpdateAsync(
                    set => set.SetProperty(each => each.MailAt, (DateTime?)null),
                    CancellationToken.None
                );
            }
        }
    }

    private async Task<bool> SendAsync(PlatformDb db, Alert alert, CancellationToken cancellation)
    {
        Portfolio portfolio = await db.GetAsync<Portfolio>(alert.PortfolioId, cancellation);
        List<string> recipients = await db.OwnUsers()
            .Where(user => !user.IsDisabled && (user.Role == Role.Analyst || user.Role == Role.TenantAdmin))
            .Select(user => user.Email!)
            .ToListAsync(cancellation);
        return recipients is []
            || await mailer.TrySendAsync(
                recipients,
                $"{alert.Title}: {portfolio.Name}",
                $"{alert.Message}\n\n{mailer.LinkTo($"portfolios/{portfolio.Id}/monitoring")}\n",
                cancellation
            );
    }
}
