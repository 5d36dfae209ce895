using LoadForecast.Platform.Accounts;
using LoadForecast.Platform.Mail;
using LoadForecast.Platform.Monitoring;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using MailKit.Security;
using Microsoft.Extensions.DependencyInjection;
using MimeKit;

namespace LoadForecast.Worker.Tests.Live;

public sealed class AlertMailTests(MailServer server) : SmallLiveTest, IClassFixture<MailServer>
{
    [Fact]
    public async Task An_alert_is_mailed_once_to_the_tenants_analysts_and_admins_when_the_server_is_up()
    {
        await using (PlatformDb db = Database.OpenWithoutTenant())
        {
            db.Users.AddRange(
                new[] { Analyst, Analyst with { Name = "viewer@one.example", Role = Role.Viewer }, Rival }.Select(
                    caller => new User
                    {
                        TenantId = caller.TenantId,
                        Email = caller.Name,
                        Role = caller.Role,
                    }
                )
            );
            await db.SaveChangesAsync(Token);
        }

        await PromoteAsync((await BeginAsync("last-week"))[0]);
        await WaitUntilAsync(Start.PlusDays(4), "07:00");
        await Get<AlertMail>().SendDueAsync(Token);
        server.Start();
        for (int round = 0; round < 2; round++)
        {
            Clock.Now += AlertMail.RetryAfter;
            await Task.WhenAll(Get<AlertMail>().SendDueAsync(Token), Get<AlertMail>().SendDueAsync(Token));
        }

        MimeMessage mail = Assert.Single(server.Received);
        Assert.Equal(("Readings are late: Homes", Analyst.Name), (mail.Subject, mail.To.ToString()));
        Assert.Contains("readings end on 24 Mar 2024.", mail.TextBody);
        Assert.Contains($"https://forecast.example/portfolios/{PortfolioId}/monitoring", mail.TextBody);
    }

    protected override void Configure(IServiceCollection services)
    {
        base.Configure(services);
        services.Configure<SiteSettings>(site => site.PublicUrl = "https://forecast.example/");
        services.Configure<MailSettings>(mail =>
            (mail.Host, mail.Port, mail.Security, mail.From) = (
                "127.0.0.1",
                server.Port,
                SecureSocketOptions.None,
                "alerts@forecast.example"
            )
        );
    }
}
