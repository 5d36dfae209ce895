using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using Microsoft.AspNetCore.Identity;
using Microsoft.AspNetCore.Identity.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Platform.Accounts;

/// <summary>Identity's own store would keep authenticator keys and recovery codes as they are.</summary>
internal sealed class AccountStore(PlatformDb db, SecretKey secret, IdentityErrorDescriber errors)
    : UserOnlyStore<User, PlatformDb, Guid>(db, errors)
{
    /// <summary>The names of Identity's tokens.</summary>
    public const string AuthenticatorKey = "AuthenticatorKey",
        RecoveryCodes = "RecoveryCodes";

    public override Task SetAuthenticatorKeyAsync(User user, string key, CancellationToken cancellationToken) =>
        base.SetAuthenticatorKeyAsync(user, secret.Seal(key, $"{user.Id}"), cancellationToken);

    public override async Task<string?> GetAuthenticatorKeyAsync(User user, CancellationToken cancellationToken) =>
        await base.GetAuthenticatorKeyAsync(user, cancellationToken) is { } stored ? secret.Open(stored, $"{user.Id}") : null;

    public override Task ReplaceCodesAsync(User user, IEnumerable<string> recoveryCodes, CancellationToken cancellationToken) =>
        base.ReplaceCodesAsync(user, Hashed(recoveryCodes, user.Id), cancellationToken);

    public override Task<bool> RedeemCodeAsync(User user, string code, CancellationToken cancellationToken) =>
        base.RedeemCodeAsync(user, RecoveryCode.HashOf(code, user.Id), cancellationToken);

    /// <summary>However a password changes, the links to choose another go with the same save.</summary>
    public override async Task SetPasswordHashAsync(
        User user,
        string? passwordHash,
        CancellationToken cancellationToken = default
    )
    {
        Context.RemoveRange(
            await Context
                .AccountLinks.Where(link => link.Purpose == LinkPurpose.PasswordReset && link.Email == user.Email)
                .ToListAsync(cancellationToken)
        );
        await base.SetPasswordHashAsync(user, passwordHash, cancellationToken);
    }

    // Identity redeems a code by replacing all with the rest, which are hashed already.
    internal static IEnumerable<string> Hashed(IEnumerable<string> codes, Guid userId) =>
        codes.Select(code => RecoveryCode.IsHashed(code) ? code : RecoveryCode.HashOf(code, userId));
}
