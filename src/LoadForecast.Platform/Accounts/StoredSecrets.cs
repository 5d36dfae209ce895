using LoadForecast.Core;
using LoadForecast.Platform.Audit;
using LoadForecast.Platform.Storage;
using Microsoft.AspNetCore.Identity;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Platform.Accounts;

/// <summary>All that rests on the <see cref="SecretKey"/>.</summary>
public sealed class StoredSecrets(Database database, AuditTrail audit)
{
    /// <summary>As a portal starts: checks that it has the right key, and protects what release 0.1.0 stored plain.</summary>
    /// <param name="isAlone">Whether no other portal can be using the database.</param>
    public async Task PrepareAsync(SecretKey secret, bool isAlone, CancellationToken cancellation)
    {
        await using PlatformDb db = database.OpenWithoutTenant();
        List<IdentityUserToken<Guid>> tokens = await db.UserTokens.AsNoTracking().ToListAsync(cancellation);
        List<CookieKey> unusable = await db.CookieKeys.ToListAsync(cancellation);
        unusable.RemoveAll(key => secret.Open(key.Xml, CookieKey.Owner) is not null);
        if (
            (!isAlone && unusable.Exists(key => SecretKey.IsSealed(key.Xml)))
            || tokens.Exists(token => SecretKey.IsSealed(token.Value!) && secret.Open(token.Value!, $"{token.UserId}") is null)
            || (await db.ConnectionSecrets.IgnoreQueryFilters().AsNoTracking().ToListAsync(cancellation)).Exists(stored =>
                stored.Open(secret) is null
            )
        )
        {
            throw OtherKey();
        }

        // A cookie key that was ever plain is in the backups, so it is replaced. That only signs people out.
        foreach (CookieKey key in unusable)
        {
            await db.CookieKeys.Where(each => each.Number == key.Number && each.Xml == key.Xml).ExecuteDeleteAsync(cancellation);
        }

        foreach (IdentityUserToken<Guid> token in tokens)
        {
            string plain = token.Value!;
            string safe =
                token.Name == AccountStore.RecoveryCodes
                    ? string.Join(';', AccountStore.Hashed(plain.Split(';', StringSplitOptions.RemoveEmptyEntries), token.UserId))
                : SecretKey.IsSealed(plain) ? plain
                : secret.Seal(plain, $"{token.UserId}");
            if (safe != plain)
            {
                await db
                    .UserTokens.Where(each => each.UserId == token.UserId && each.Name == token.Name && each.Value == plain)
                    .ExecuteUpdateAsync(set => set.SetProperty(each => each.Value, safe), cancellation);
            }
        }
    }

    /// <summary>For when the key is lost. Two-factor sign-in stays on, and recovery codes still work.</summary>
    /// <returns>How many authenticators have ended.</returns>
    public async Task<int> ForgetAsync(CancellationToken cancellation)
    {
        await using PlatformDb db = database.OpenWithoutTenant();
        List<IdentityUserToken<Guid>> keys = await db
            .UserTokens.Where(token => token.Name == AccountStore.AuthenticatorKey)
            .ToListAsync(cancellation);
        db.RemoveRange(keys);
        await db.ConnectionSecrets.IgnoreQueryFilters().ExecuteDeleteAsync(cancellation);
        db.RemoveRange(await db.CookieKeys.ToListAsync(cancellation));
        audit.Record(
            db,
            AuditEntry.CommandLine,
            AuditTopic.Users,
            $"Gave up the secret key, which ended {Wording.Count(keys.Count, "authenticator")}."
        );
        await db.SaveChangesAsync(cancellation);
        return keys.Count;
    }

    internal static InputException OtherKey() =>
        new(
            "The database's secrets are encrypted with another key. Copy that installation's secret.key into the home folder, or give its text as Site:SecretKey. If it is lost, run 'loadforecast admin forget-secret-key'."
        );
}
