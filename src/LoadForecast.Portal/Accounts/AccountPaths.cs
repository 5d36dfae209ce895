using LoadForecast.Platform.Accounts;

namespace LoadForecast.Portal.Accounts;

internal static class AccountPaths
{
    public const string SignIn = "/sign-in",
        Code = "/sign-in/code",
        FromProvider = "/sign-in/from-provider",
        Forgotten = "/sign-in/forgotten",
        Link = $"/{AccountLink.Page}",
        Own = "/account",
        Authenticator = "/account/authenticator";
}
