using LoadForecast.Core;
using LoadForecast.Platform.Accounts;
using LoadForecast.Platform.Audit;
using LoadForecast.Platform.Tenants;
using LoadForecast.Portal.Shell;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Identity;

namespace LoadForecast.Portal.Accounts;

public partial class FromProviderPage(LinkActions links, AuditTrail audit)
{
    protected override Task OnInitializedAsync() => Attempt.RunAsync(ArriveAsync);

    private async Task ArriveAsync()
    {
        (UserLoginInfo identity, AuthenticationProperties carried) = await Http.TakeAnswerAsync();
        if (carried.GetString(SingleSignOn.ConnectingUser) is { } id)
        {
            await ConnectAsync(id, identity);
            return;
        }

        User user = carried.GetString(SingleSignOn.Invitation) is { } secret
            ? await links.UseAsync(secret, identity)
            : await Users.FindByLoginAsync(identity.LoginProvider, identity.ProviderKey)
                ?? throw new InputException(
                    "This identity has no account here. Open your invitation, or sign in with your password and connect it on your account page."
                );
        ReturnUrl = carried.GetString(SingleSignOn.ReturnUrl);
        GoOn(await SignIns.AdmitAsync(user, "single sign-on"));
    }

    private async Task ConnectAsync(string userId, UserLoginInfo identity)
    {
        User user =
            await Users.GetUserAsync(Http.User) is { } present && $"{present.Id}" == userId
                ? present
                : throw new InputException("You were signed out meanwhile. Sign in, and connect it again.");
        (await Users.AddLoginAsync(user, identity)).Require();
        await audit.RecordAsync(user.AsCaller(), AuditTopic.Users, "Connected single sign-on.");
        Http.Response.Redirect(AccountPaths.Own);
    }
}
