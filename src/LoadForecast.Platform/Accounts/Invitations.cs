using LoadForecast.Core;
using LoadForecast.Platform.Audit;
using LoadForecast.Platform.Quotas;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Platform.Accounts;

/// <summary>The only way to an account. There is no open sign-up.</summary>
public sealed class Invitations(Database database, LinkMail mail, AuditTrail audit, TimeProvider clock)
{
    private DateTime Now => clock.GetUtcNow().UtcDateTime;

    /// <summary>It replaces an earlier invitation to the same address.</summary>
    public Task<SentLink> InviteAsync(Caller caller, string email, Role role, CancellationToken cancellation) =>
        SendAsync(caller.TenantToAdminister(), caller.Name, email, role, isFirst: false, cancellation);

    public async Task<IReadOnlyList<AccountLink>> ListAsync(Caller caller, CancellationToken cancellation)
    {
        await using PlatformDb db = database.OpenEither(caller.TenantToAdminister());
        return await db.OpenInvitations(Now).OrderBy(link => link.Email).ToListAsync(cancellation);
    }

    public async Task WithdrawAsync(Caller caller, Guid id, CancellationToken cancellation)
    {
        await using PlatformDb db = database.OpenEither(caller.TenantToAdminister());
        AccountLink link = await db.OwnLinks(LinkPurpose.Invitation).SingleOrDefaultAsync(each => each.Id == id, cancellation)
            ?? throw new NotFoundException("invitation");
        db.Remove(link);
        audit.Record(db, caller.Name, AuditTopic.Users, $"Withdrew the invitation of {link.Email}.");
        await db.SaveChangesAsync(cancellation);
    }

    /// <summary>The path of a new set-up link, in place of any earlier one. Null once there is a platform admin.</summary>
    public async Task<string?> OfferSetUpAsync(CancellationToken cancellation)
    {
        await using PlatformDb db = database.OpenWithoutTenant();
        await db.OwnLinks(LinkPurpose.SetUp).ExecuteDeleteAsync(cancellation);
        if (await db.OwnUsers().AnyAsync(cancellation))
        {
            return null;
        }

        string path = db.Add(
                new AccountLink
                {
                    Purpose = LinkPurpose.SetUp,
                    TenantId = null,
                    Email = "",
                    Role = Role.PlatformAdmin,
                    CreatedBy = AuditEntry.CommandLine,
                }
            )
            .Entity.Issue(Now);
        await db.SaveChangesAsync(cancellation);
        return path;
    }

    /// <summary>It replaces all earlier ones, so that a platform admin cannot keep a spare way in.</summary>
    internal Task<SentLink> InviteFirstAdminAsync(Guid tenantId, string actor, string email, CancellationToken cancellation) =>
        SendAsync(tenantId, actor, email, Role.TenantAdmin, isFirst: true, cancellation);

    private async Task<SentLink> SendAsync(
        Guid? tenantId,
        string actor,
        string email,
        Role role,
        bool isFirst,
        CancellationToken cancellation
    )
    {
        var link = new AccountLink
        {
            Purpose = LinkPurpose.Invitation,
            TenantId = tenantId,
            Email = EmailAddress.Of(email),
            Role = Staff.Checked(role, tenantId),
            CreatedBy = actor,
        };
        string path = link.Issue(Now);
        await using PlatformDb db = database.OpenEither(tenantId);
        await using (var transaction = await db.LockTenantAsync(cancellation))
        {
            // Whether the address has an account with another tenant is told only to whoever opens the link.
            if (await db.OwnUsers().AnyAsync(user => user.Email == link.Email, cancellation))
            {
                throw new InputException(
                    $"{link.Email} is a user already. Change their role or enable them in the list of users."
                );
            }

            if (!await db.OpenInvitations(Now).AnyAsync(old => isFirst || old.Email == link.Email, cancellation))
            {
                await db.RequireSeatAsync(Now, cancellation);
            }

            db.Add(link);
            audit.Record(
                db,
                actor,
                isFirst ? AuditTopic.Tenant : AuditTopic.Users,
                $"Invited {link.Email} as {role.InLowerCase()}."
            );
            await db.SaveChangesAsync(cancellation);
            await transaction.CommitAsync(cancellation);
        }

        string place = tenantId is null ? "LoadForecast" : $"{(await db.OwnTenantAsync(cancellation)).Name} on LoadForecast";
        if (
            await mail.SendAsync(
                link,
                path,
                $"Join {place}",
                terms => $"{actor} invites you to {place}, as {role.InLowerCase()}. {terms}",
                isFirst
            ) is
            { } sent
        )
        {
            return sent;
        }

        audit.Record(
            db,
            AuditEntry.Automatic,
            isFirst ? AuditTopic.Tenant : AuditTopic.Users,
            $"Withdrew the invitation of {link.Email}, which could not be sent."
        );
        await db.SaveChangesAsync(CancellationToken.None);
        throw new InputException(
            $"The mail server did not take the invitation to {link.Email}. Any earlier one still works. Check the address and try again, or tell the platform admin."
        );
    }
}
