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
    AuditTrail audit,
    TimeProvider clock
) : SignInManager<User>(users, http, claims, options, log, schemes, confirmation)
{
    // The same for an unknown address, so that nobody can find out who has an account.
    private const string WrongPassword =
            "The email or the password is wrong. Check both, and try again. Five wrong tries lock an account for five minutes.",
        Locked = "There were too many wrong tries. Wait five minutes, and sign in again.";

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
            await RefuseAsync(user, result, "password", WrongPassword);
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
        string code = Compact(typed);
        bool isRecovery = !code.All(char.IsAsciiDigit);
        SignInResult result =
            await IsLockedOut(user) ? SignInResult.LockedOut
            : isRecovery ? await TwoFactorRecoveryCodeSignInAsync(code)
            : await TwoFactorAuthenticatorSignInAsync(code, isPersistent: false, rememberClient: false);
        if (!result.Succeeded)
        {
            await RefuseAsync(
                user,
                result,
                "code",
                result.IsLockedOut
                    ? Locked
                    : "The code is wrong. Type the one that your app shows now, or a recovery code that you have not used."
            );
        }

        await RecordAsync(user, isRecovery ? "a recovery code" : "an authenticator code");
    }

    /// <summary>Before a change to the account. Wrong codes count towards a lockout, as they do at sign-in.</summary>
    public async Task RequireCodeAsync(User user, string typed)
    {
        if (await IsLockedOut(user))
        {
            throw new InputException(Locked);
        }

        if (!await UserManager.VerifyTwoFactorTokenAsync(user, TokenOptions.DefaultAuthenticatorProvider, Compact(typed)))
        {
            await UserManager.AccessFailedAsync(user);
            throw new InputException("The code is wrong. Type the six digits that your app shows now, and check its clock.");
        }
    }

    /// <summary>The user who has given a password and still owes a code. Null if their account has changed since.</summary>
    public async Task<User?> HalfwayAsync() =>
        await GetTwoFactorAuthenticationUserAsync() is { } user
        && (await Context.AuthenticateAsync(IdentityConstants.TwoFactorUserIdScheme)).Properties?.GetString(
            nameof(user.SecurityStamp)
        ) == user.SecurityStamp
            ? user
            : null;

    /// <summary>For a halfway user who has just set up the authenticator that their tenant requires.</summary>
    public async Task FinishAsync(User user)
    {
        await RequireNoObstacleAsync(user);
        await Context.SignOutAsync(IdentityConstants.TwoFactorUserIdScheme);
        await SignInAsync(user, isPersistent: false);
        await RecordAsync(user, "a new authenticator");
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
    }

    private static string Compact(string typed) => typed.Replace(" ", "").ToUpperInvariant();

    private async Task RequireNoObstacleAsync(User user)
    {
        if (await access.ObstacleAsync(user) is { } obstacle)
        {
            throw new InputException(obstacle);
        }
    }

    private async Task RefuseAsync(User user, SignInResult result, string what, string message)
    {
        await audit.RecordAsync(
            user.AsCaller(),
            AuditTopic.SignIns,
            $"A wrong {what} came from {Context.Connection.RemoteIpAddress}.{(result.IsLockedOut ? " The account is locked for five minutes." : "")}"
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
