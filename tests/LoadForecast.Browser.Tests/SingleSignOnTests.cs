using System.Web;

namespace LoadForecast.Browser.Tests;

public class SingleSignOnTests
{
    [Fact]
    public async Task The_provider_is_sent_the_public_address_whatever_the_request_came_by()
    {
        const string Redirect = "http://forecast.example/signin-oidc";
        using var home = new TempFolder();
        await using var provider = new IdentityProvider(Redirect);
        await using RunningServer server = await RunningServer.StartAsync(
            home,
            $$"""{ "Site": { "PublicUrl": "http://forecast.example" }, "SingleSignOn": { "Authority": "{{provider.Url}}", "ClientId": "{{IdentityProvider.ClientId}}" } }"""
        );

        Answer leaving = await new WebUser(server.Url).SubmitAsync("/sign-in", "provider");

        Assert.Equal(Redirect, HttpUtility.ParseQueryString(new Uri(leaving.Text).Query)["redirect_uri"]);
    }
}
