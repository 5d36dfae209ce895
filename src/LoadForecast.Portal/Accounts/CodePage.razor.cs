using LoadForecast.Platform.Accounts;
using LoadForecast.Platform.Tenants;

namespace LoadForecast.Portal.Accounts;

public partial class CodePage
{
    private User? _user;

    protected override async Task OnInitializedAsync()
    {
        _user = await SignIns.HalfwayAsync();
        if (_user is not { TwoFactorEnabled: true })
        {
            GoTo(_user is null ? AccountPaths.SignIn : AccountPaths.Authenticator);
        }
    }

    private async Task CheckAsync()
    {
        if (_user is { TwoFactorEnabled: true })
        {
            await SignIns.WithCodeAsync(_user, Sent("code"));
            if (RecoveryCode.Fits(Sent("code")))
            {
                GoTo(AccountPaths.Authenticator);
            }
            else
            {
                GoOn(needsCode: false);
            }
        }
    }
}
