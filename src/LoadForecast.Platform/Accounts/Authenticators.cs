using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using Microsoft.AspNetCore.Identity;
using OtpNet;

namespace LoadForecast.Platform.Accounts;

/// <summary>Codes from an authenticator app. Identity's own provider would take the same one again for minutes.</summary>
public sealed class Authenticators(PlatformDb db, IUserStore<User> store, SecretKey secret, TimeProvider clock)
    : IUserTwoFactorTokenProvider<User>
{
    private static readonly VerificationWindow ClockError = new(previous: 2, future: 2);

    /// <summary>
    /// The key to set an app up with. It stays the same for one sign-in, so a reload does not replace it. No other sign-in is shown
    /// it, and it is stored only once an app has proved that it has it.
    /// </summary>
    public string OfferTo(User user, string signIn) =>
        Base32Encoding.ToString(secret.Derive($"authenticator {user.Id} {user.SecurityStamp} {signIn}", 20));

    public bool IsCodeOf(string key, string typed) => StepOf(key, typed) is not null;

    /// <summary>It takes the place of any earlier app, and signs the user out elsewhere.</summary>
    public async Task TurnOnAsync(UserManager<User> users, User user, string key, string typed)
    {
        user.LastCodeStep = StepOf(key, typed);
        await ((IUserAuthenticatorKeyStore<User>)store).SetAuthenticatorKeyAsync(user, key, CancellationToken.None);
        (await users.SetTwoFactorEnabledAsync(user, true)).Require();
    }

    public async Task TurnOffAsync(UserManager<User> users, User user)
    {
        await db.RemoveSecondFactorAsync(user, CancellationToken.None);
        (await users.SetTwoFactorEnabledAsync(user, false)).Require();
    }

    public async Task<bool> ValidateAsync(string purpose, string token, UserManager<User> manager, User user)
    {
        if (
            await manager.GetAuthenticatorKeyAsync(user) is not { } key
            || StepOf(key, token) is not { } step
            || step <= user.LastCodeStep
        )
        {
            return false;
        }

        // Of two requests with the same code, the user's concurrency stamp lets only one save.
        user.LastCodeStep = step;
        return (await manager.UpdateAsync(user)).Succeeded;
    }

    // Also without a key, or a user whose key was given up would be let in by their password alone.
    public Task<bool> CanGenerateTwoFactorTokenAsync(UserManager<User> manager, User user) => Task.FromResult(true);

    public Task<string> GenerateAsync(string purpose, UserManager<User> manager, User user) =>
        throw new NotSupportedException("Only the user's app makes codes.");

    private long? StepOf(string key, string typed) =>
        new Totp(Base32Encoding.ToBytes(key)).VerifyTotp(
            clock.GetUtcNow().UtcDateTime,
            RecoveryCode.Compact(typed),
            out long step,
            ClockError
        )
            ? step
            : null;
}
