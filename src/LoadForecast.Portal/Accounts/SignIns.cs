using System.Security.Claims;
using LoadForecast.Core;
using LoadForecast.Platform.Accounts;
using LoadForecast.Platform.Audit;
using LoadForecast.Platform.Tenants;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.Cookies;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Identity;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;

namespace LoadForecast.Portal.Accounts;

/// <summary>Identity's sign-in, with the tenant's rules and the audit log. What it refuses, it refuses with a message for the user.</summary>
public sealed class SignIns(
    UserManager<User> users,
    IHttpContextAccessor http,
    IUserClaimsPrincipalFactory<User> claims,
    IOptions<IdentityOptions> options,
    ILogger<SignInManager<User>> log,
    IAuthenticationSchemeProvider schemes,
    IUserConfirmation<User> confirmation,
    Access access,
    Sessions sessions,
    AuditTrail audit,
    TimeProvider clock
) : SignInManager<User>(users, http, claims, options, log, schemes, confirmation)
{
    // The same for an unknown address, so that nobody can find out who has an account.
    private const string WrongPassword =
            "The email or the password is wrong. Check both, and try again. Five wrong tries lock an account for five minutes. If your organisation's account was deleted, so was yours.",
        WrongCode =
            "The code is wrong, or has been used. Type the next one that your app shows, or a recovery code that you have not used.",
        Locked = "There were too many wrong tries. Wait five minutes, and sign in again.",
        RecoveredClaim = "recovered";

    private static readonly TimeSpan TimeToReplaceApp = TimeSpan.FromHours(1);

    // What this request has changed of that claim. Otherwise a renewed cookie keeps it.
    private string? _recoveredAt;

    /// <summary>Whether this sign-in has just taken a recovery code. It may have been the last, so no other is asked for a new app.</summary>
    public bool IsRecovering =>
        DateTimeOffset.TryParse(Context.User.FindFirstValue(RecoveredClaim), out DateTimeOffset at)
        && clock.GetUtcNow() - at < TimeToReplaceApp;

    /// <returns>Whether a code is still needed.</returns>
    public async Task<bool> WithPasswordAsync(string email, string password)
    {
        User? user = await UserManager.FindByNameAsync(email.Trim());
        if (user?.PasswordHash is null || await IsLockedOut(user))
        {
            // It takes as long as checking one would.
            UserManager.PasswordHasher.HashPassword(new User(), password);
            throw new InputException(WrongPassword);
        }

        SignInResult result = await CheckPasswordSignInAsync(user, password, lockoutOnFailure: true);
        if (!result.Succeeded)
        {
            await RefuseAsync(user, result.IsLockedOut, "password", WrongPassword);
        }

        return await AdmitAsync(user, "a password");
    }

    /// <summary>For a user who has proved who they are, but for any second factor.</summary>
    /// <returns>Whether a code is still needed.</returns>
    public async Task<bool> AdmitAsync(User user, string proof)
    {
        await RequireNoObstacleAsync(user);
        if ((await SignInOrTwoFactorAsync(user, isPersistent: false)).RequiresTwoFactor)
        {
            return true;
        }

        await RecordAsync(user, proof);
        return false;
    }

    /// <param name="typed">From the authenticator, or a recovery code.</param>
    public async Task WithCodeAsync(User user, string typed)
    {
        await RequireNoObstacleAsync(user);
        _recoveredAt = RecoveryCode.Fits(typed) ? $"{clock.GetUtcNow():O}" : "";
        await RequireCodeAsync(user, typed);
        await FinishAsync(user, RecoveryCode.Fits(typed) ? "a recovery code" : "an authenticator code");
    }

    /// <summary>Uses a code of either kind up. A wrong one counts towards a lockout.</summary>
    public async Task RequireCodeAsync(User user, string typed)
    {
        if (await IsLockedOut(user))
        {
            throw new InputException(Locked);
        }

        if (
            RecoveryCode.Fits(typed)
                ? (await UserManager.RedeemTwoFactorRecoveryCodeAsync(user, typed)).Succeeded
                : await UserManager.VerifyTwoFactorTokenAsync(user, TokenOptions.DefaultAuthenticatorProvider, typed)
        )
        {
            await ResetLockout(user);
            return;
        }

        await UserManager.AccessFailedAsync(user);
        bool isLocked = await IsLockedOut(user);
        await RefuseAsync(user, isLocked, "code", isLocked ? Locked : WrongCode);
    }

    /// <summary>The user who has given a password and still owes a code. Null if their account has changed since.</summary>
    public async Task<User?> HalfwayAsync() =>
        await GetTwoFactorAuthenticationUserAsync() is { } user
        && (await Context.AuthenticateAsync(IdentityConstants.TwoFactorUserIdScheme)).Properties?.GetString(
            nameof(user.SecurityStamp)
        ) == user.SecurityStamp
            ? user
            : null;

    /// <summary>For a signed-in user who has just set an app up. That ends any recovery.</summary>
    public Task RenewWithNewAppAsync(User user)
    {
        _recoveredAt = "";
        return RefreshSignInAsync(user);
    }

    /// <summary>Tells this sign-in from the user's others, also while it is halfway.</summary>
    public async Task<string> IdAsync() =>
        (await Context.AuthenticateAsync(IdentityConstants.TwoFactorUserIdScheme)).Properties?.GetString(Session.ClaimType)
        ?? $"{Session.IdOf(Context.User)}";

    /// <summary>For a halfway user who has now given their second factor.</summary>
    public async Task FinishAsync(User user, string proof)
    {
        await RequireNoObstacleAsync(user);
        await Context.SignOutAsync(IdentityConstants.TwoFactorUserIdScheme);
        await SignInAsync(user, isPersistent: false);
        await RecordAsync(user, proof);
    }

    public override async Task SignInWithClaimsAsync(
        User user,
        AuthenticationProperties? authenticationProperties,
        IEnumerable<Claim> additionalClaims
    ) =>
        await base.SignInWithClaimsAsync(
            user,
            authenticationProperties,
            [
                .. additionalClaims,
                new Claim(Session.ClaimType, $"{await sessions.BeginAsync(user.Id, Context.User)}"),
                new Claim(
                    RecoveredClaim,
                    _recoveredAt
                        ?? (
                            UserManager.GetUserId(Context.User) == $"{user.Id}"
                                ? Context.User.FindFirstValue(RecoveredClaim)
                                : null
                        )
                        ?? ""
                ),
            ]
        );

    public override async Task SignOutAsync()
    {
        await sessions.EndAsync(Context.User);
        await base.SignOutAsync();
    }

    public override async Task<bool> IsTwoFactorEnabledAsync(User user) =>
        user.TwoFactorEnabled || await access.RequiresTwoFactorAsync(user);

    /// <summary>Identity's halfway cookie names only the user, and would outlive a reset of their password.</summary>
    internal static async Task StampHalfwayAsync(CookieSigningInContext context)
    {
        User? user = await context
            .HttpContext.RequestServices.GetRequiredService<UserManager<User>>()
            .FindByIdAsync(context.Principal!.Identity!.Name!);
        context.Properties.SetString(nameof(user.SecurityStamp), user?.SecurityStamp);
        context.Properties.SetString(Session.ClaimType, Secret.New());
    }

    private async Task RequireNoObstacleAsync(User user)
    {
        if (await access.ObstacleAsync(user) is { } obstacle)
        {
            throw new InputException(obstacle);
        }
    }

    private async Task RefuseAsync(User user, bool isLocked, string what, string message)
    {
        string lockout = isLocked ? " The account is locked for five minutes." : "";
        await audit.RecordAsync(
            user.AsCaller(),
            AuditTopic.SignIns,
            $"A wrong {what} came from {Context.Connection.RemoteIpAddress}.{lockout}"
        );
        throw new InputException(message);
    }

    private async Task RecordAsync(User user, string proof)
    {
        user.LastSignInAt = clock.GetUtcNow().UtcDateTime;
        await UserManager.UpdateAsync(user);
        await audit.RecordAsync(
            user.AsCaller(),
            AuditTopic.SignIns,
            $"Signed in with {proof} from {Context.Connection.RemoteIpAddress}."
        );
    }
}
