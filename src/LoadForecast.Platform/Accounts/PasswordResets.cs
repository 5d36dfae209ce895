using LoadForecast.Core;
using LoadForecast.Platform.Audit;
using LoadForecast.Platform.Mail;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Platform.Accounts;

/// <summary>Links with which users choose a new password. None of them gets past two-factor sign-in.</summary>
public sealed class PasswordResets(Database database, Mailer mailer, LinkMail mail, AuditTrail audit, TimeProvider clock)
{
    private static readonly TimeSpan BetweenMails = TimeSpan.FromMinutes(2);

    /// <summary>For anyone. It says nothing of whether the address has an account.</summary>
    public async Task RequestAsync(string email, CancellationToken cancellation)
    {
        if (!mailer.IsSet || await FindAsync(email, cancellation) is not { } user)
        {
            return;
        }

        (AccountLink link, string path) = New(user, user.Email!);
        DateTime lately = link.ExpiresAt - BetweenMails;
        await using PlatformDb db = database.OpenEither(user.TenantId);
        if (
            !await db.OwnLinks(LinkPurpose.PasswordReset)
                .AnyAsync(old => old.Email == link.Email && old.ExpiresAt > lately, cancellation)
        )
        {
            await SaveAsync(link, cancellation);

            // Waiting for the mail server would show, by the time it takes, that there is an account.
            _ = MailAsync(link, path);
        }
    }

    /// <summary>For an admin. It goes by e-mail if that is set up.</summary>
    public async Task<SentLink> SendAsync(Caller caller, Guid userId, CancellationToken cancellation)
    {
        await using PlatformDb db = database.OpenEither(caller.TenantToAdminister());
        (AccountLink link, string path) = New(await db.GetOwnUserAsync(userId, cancellation), caller.Name);
        await SaveAsync(link, cancellation);
        return await MailAsync(link, path)
            ?? throw new InputException(
                $"The mail server did not take the link for {link.Email}. Try again, or tell the platform admin."
            );
    }

    /// <summary>For whoever has the database itself, when no admin can sign in. It also turns the user's two-factor sign-in off.</summary>
    public async Task<string> RescueAsync(string email, CancellationToken cancellation)
    {
        User user = await FindAsync(email, cancellation)
            ?? throw new InputException($"No enabled user has the address {InputException.Quote(email)}. Check its spelling.");
        await using PlatformDb db = database.OpenEither(user.TenantId);
        audit.Record(
            db,
            AuditEntry.CommandLine,
            AuditTopic.Users,
            await Staff.ForgetTwoFactorAsync(db, db.Attach(user).Entity, cancellation)
        );
        await db.SaveChangesAsync(cancellation);
        (AccountLink link, string path) = New(user, AuditEntry.CommandLine);
        await SaveAsync(link, cancellation);
        await LinkMail.EndEarlierAsync(db, link);
        return path;
    }

    private async Task<User?> FindAsync(string email, CancellationToken cancellation)
    {
        await using PlatformDb db = database.OpenWithoutTenant();
        string key = email.Trim().ToUpperInvariant();
        return await db.Users.SingleOrDefaultAsync(user => user.NormalizedUserName == key && !user.IsDisabled, cancellation);
    }

    private (AccountLink, string Path) New(User user, string actor)
    {
        var link = new AccountLink
        {
            Purpose = LinkPurpose.PasswordReset,
            TenantId = user.TenantId,
            Email = user.Email!,
            Role = user.Role,
            CreatedBy = actor,
        };
        return (link, link.Issue(clock.GetUtcNow().UtcDateTime));
    }

    private async Task SaveAsync(AccountLink link, CancellationToken cancellation)
    {
        await using PlatformDb db = database.OpenEither(link.TenantId);
        db.Add(link);
        audit.Record(db, link.CreatedBy, AuditTopic.Users, $"Asked for a link to reset the password of {link.Email}.");
        await db.SaveChangesAsync(cancellation);
    }

    private Task<SentLink?> MailAsync(AccountLink link, string path) =>
        mail.SendAsync(link, path, "Choose a new password for LoadForecast", terms =>
            $"{terms}\nIf you did not ask for it, ignore it. Your password stays as it is.\n"
        );
}
