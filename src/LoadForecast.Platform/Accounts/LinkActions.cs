using LoadForecast.Core;
using LoadForecast.Platform.Audit;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using Microsoft.AspNetCore.Identity;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Platform.Accounts;

/// <summary>Does what an <see cref="AccountLink"/> allows, and uses it up in the same transaction. It shares Identity's context.</summary>
public sealed class LinkActions(PlatformDb db, UserManager<User> users, AuditTrail audit, TimeProvider clock)
{
    private const string Spent = "This link has been used, replaced or withdrawn, or it has expired. Ask for a new one.";

    /// <summary>With its tenant's name, if it has a tenant.</summary>
    public async Task<(AccountLink Link, string? Tenant)> OpenAsync(string? secret)
    {
        string hash = Secret.HashOf(secret ?? "");
        DateTime now = clock.GetUtcNow().UtcDateTime;
        AccountLink link = await db
            .AccountLinks.AsNoTracking()
            .SingleOrDefaultAsync(each => each.Hash == hash && each.ExpiresAt > now)
            ?? throw new InputException(Spent);
        Tenant? tenant = await db.Tenants.AsNoTracking().SingleOrDefaultAsync(each => each.Id == link.TenantId);
        return Access.ObstacleOf(tenant) is { } obstacle ? throw new InputException(obstacle) : (link, tenant?.Name);
    }

    /// <param name="email">Only the set-up link takes it.</param>
    public Task<User> UseAsync(string? secret, string? email, string password) => UseAsync(secret, async link =>
        {
            if (link.Purpose == LinkPurpose.PasswordReset)
            {
                return await ResetAsync(link, password);
            }

            User user = NewUser(link, link.Purpose == LinkPurpose.SetUp ? EmailAddress.Of(email) : link.Email);
            (await users.CreateAsync(user, password)).Require();
            return user;
        });

    /// <summary>Makes an account without a password. The link proves who it is for, so the provider's word on addresses is never relied on.</summary>
    public Task<User> UseAsync(string? secret, UserLoginInfo identity) => UseAsync(secret, async link =>
        {
            User user =
                link.Purpose == LinkPurpose.Invitation
                    ? NewUser(link, link.Email)
                    : throw new InputException("This link is no invitation. Open it again, and choose a password.");
            (await users.CreateAsync(user)).Require();
            (await users.AddLoginAsync(user, identity)).Require();
            return user;
        });

    private static User NewUser(AccountLink link, string email) =>
        new()
        {
            UserName = email,
            Email = email,
            TenantId = link.TenantId,
            Role = link.Role,
        };

    private async Task<User> ResetAsync(AccountLink link, string password)
    {
        User user = await users.FindByNameAsync(link.Email) is { IsDisabled: false } found
            ? found
            : throw new InputException(Access.Disabled);
        user.LockoutEnd = null;
        user.AccessFailedCount = 0;
        (await users.RemovePasswordAsync(user)).Require();
        (await users.AddPasswordAsync(user, password)).Require();
        return user;
    }

    private async Task<User> UseAsync(string? secret, Func<AccountLink, Task<User>> act)
    {
        (AccountLink link, _) = await OpenAsync(secret);
        User user;
        await using (var transaction = await db.Database.BeginTransactionAsync())
        {
            user =
                await db.AccountLinks.Where(each => each.Id == link.Id).ExecuteDeleteAsync() > 0
                    ? await act(link)
                    : throw new InputException(Spent);
            await transaction.CommitAsync();
        }

        await audit.RecordAsync(
            user.AsCaller(),
            AuditTopic.Users,
            link.Purpose == LinkPurpose.PasswordReset
                ? "Chose a new password through a link."
                : $"Joined as {user.Role.InLowerCase()}."
        );
        return user;
    }
}
