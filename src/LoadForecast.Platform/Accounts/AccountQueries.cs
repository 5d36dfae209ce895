using LoadForecast.Core;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using Microsoft.AspNetCore.Identity;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Platform.Accounts;

/// <summary>Users and links have no tenant filter, because they are looked up before a tenant is known. These stand in for it.</summary>
public static class AccountQueries
{
    public static IQueryable<User> OwnUsers(this PlatformDb db) => db.Users.Where(user => user.TenantId == db.TenantId);

    public static Caller AsCaller(this User user) => new(user.TenantId, user.UserName!, user.Role);

    internal static IQueryable<AccountLink> OwnLinks(this PlatformDb db, LinkPurpose purpose) =>
        db.AccountLinks.Where(link => link.TenantId == db.TenantId && link.Purpose == purpose);

    internal static IQueryable<AccountLink> OpenInvitations(this PlatformDb db, DateTime now) =>
        db.OwnLinks(LinkPurpose.Invitation).Where(link => link.ExpiresAt > now);

    /// <summary>Whether anyone has ever had a way in to the tenant.</summary>
    internal static async Task<bool> IsClaimedAsync(this PlatformDb db, CancellationToken cancellation) =>
        await db.OwnUsers().AnyAsync(cancellation) || await db.ApiKeys.AnyAsync(cancellation);

    internal static async Task<User> GetOwnUserAsync(this PlatformDb db, Guid id, CancellationToken cancellation) =>
        await db.OwnUsers().SingleOrDefaultAsync(user => user.Id == id, cancellation) ?? throw new NotFoundException("user");

    /// <summary>Takes their authenticator and recovery codes out with the context's next save.</summary>
    internal static async Task RemoveSecondFactorAsync(this PlatformDb db, User user, CancellationToken cancellation) =>
        db.RemoveRange(await db.UserTokens.Where(token => token.UserId == user.Id).ToListAsync(cancellation));

    /// <summary>Turns what Identity refused into a message.</summary>
    public static void Require(this IdentityResult result)
    {
        if (!result.Succeeded)
        {
            throw new InputException(string.Join(' ', result.Errors.Select(error => error.Description).Distinct()));
        }
    }
}
