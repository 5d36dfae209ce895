using LoadForecast.Core;
using LoadForecast.Platform.Accounts;
using LoadForecast.Platform.Audit;
using LoadForecast.Platform.Tenants;
using LoadForecast.Portal.Shell;
using Microsoft.AspNetCore.Identity;

namespace LoadForecast.Portal.Accounts;

public partial class AccountPage(Access access, Authenticators authenticators, AuditTrail audit)
{
    private (User User, int CodesLeft, bool MustHaveTwoFactor, IList<UserLoginInfo> Logins)? _own;
    private IEnumerable<string>? _codes;
    private string? _done;

    protected override async Task OnInitializedAsync()
    {
        User user = (await Users.GetUserAsync(Http.User))!;
        _own = (
            user,
            await Users.CountRecoveryCodesAsync(user),
            await access.RequiresTwoFactorAsync(user),
            await Users.GetLoginsAsync(user)
        );
    }

    /// <param name="change">Returns what it has done, if anything yet.</param>
    private Task ChangeAsync(Func<User, Task<string?>> change) =>
        Attempt.RunAsync(async () =>
        {
            User user = _own!.Value.User;
            if ((_done = await change(user)) is not null)
            {
                await audit.RecordAsync(user.AsCaller(), AuditTopic.Users, _done);
                await SignIns.RefreshSignInAsync(user);
                await OnInitializedAsync();
            }
        });

    private async Task<string?> ChangePasswordAsync(User user)
    {
        (await Users.ChangePasswordAsync(user, Sent("present"), NewPassword())).Require();
        return "Changed the password, and signed out everywhere else.";
    }

    private async Task<string?> ChangeTwoFactorAsync(User user)
    {
        if (Sent("off") != "" && _own!.Value.MustHaveTwoFactor)
        {
            throw new InputException("Your organisation requires two-factor sign-in. Move it to another app instead.");
        }

        await SignIns.RequireCodeAsync(user, Sent("code"));
        if (Sent("off") == "")
        {
            _codes = await Users.GenerateNewTwoFactorRecoveryCodesAsync(user, RecoveryCodes.Count);
            return "Made new recovery codes. The old ones no longer work.";
        }

        await authenticators.TurnOffAsync(Users, user);
        return "Turned two-factor sign-in off.";
    }

    private async Task<string?> ChangeProviderAsync(User user)
    {
        if (_own!.Value.Logins is not [var login, ..])
        {
            await Http.LeaveForProviderAsync(SingleSignOn.ConnectingUser, $"{user.Id}");
            return null;
        }

        (await Users.RemoveLoginAsync(user, login.LoginProvider, login.ProviderKey)).Require();
        return "Disconnected single sign-on.";
    }
}
