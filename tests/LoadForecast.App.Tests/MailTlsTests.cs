using System.Text.Json;

namespace LoadForecast.App.Tests;

public class MailTlsTests
{
    [Theory]
    [InlineData("localhost", true, 1)]
    [InlineData("localhost", false, 0)]
    [InlineData("other.example", true, 0)]
    public async Task Mail_needs_a_trusted_certificate_of_the_servers_name_but_no_revocation_list(
        string name,
        bool isTrusted,
        int mails
    )
    {
        await Prerequisites.ProgramsAsync("env");
        using var home = new TempFolder();
        using var authority = new PrivateAuthority();
        using var mail = new MailServer();
        mail.Start(authority.Certify(name));
        var settings = new
        {
            Site = new { PublicUrl = "https://forecast.example" },
            Mail = new
            {
                Host = "localhost",
                mail.Port,
                From = "portal@forecast.example",
            },
        };
        await using RunningServer server = await RunningServer.StartAsync(
            home,
            JsonSerializer.Serialize(settings),
            within: isTrusted ? authority.Trusting : null
        );
        Client admin = await Client.OfNewTenantAsync(server.Url, home.Root);

        Answer invited = await admin.SendAsync("POST /invitations", "{'email': 'ann@one.example', 'role': 'analyst'}");

        Assert.Equal((mails > 0, mails), (invited.Status < 300, mail.Received.Count));
    }
}
