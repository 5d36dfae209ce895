using LoadForecast.Platform.Accounts;
using LoadForecast.Platform.Mail;
using LoadForecast.Platform.Monitoring;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using MailKit.Security;
using Microsoft.Extensions.DependencyInjection;
using MimeKit;
using SmtpServer.Protocol;

namespace LoadForecast.Worker.Tests.Live;

public sealed class AlertMailTests : SmallLiveTest, IDisposable
{
    private readonly MailServer _server = new();

    [Fact]
    public async Task An_alert_is_mailed_once_to_the_tenants_analysts_and_admins_when_the_server_is_up()
    {
        await RaiseAlertAsync(Analyst, Analyst with { Name = "viewer@one.example", Role = Role.Viewer }, Rival);
        await Get<AlertMail>().SendDueAsync(Token);
        _server.Start();
        await TryTwiceMoreAsync();

        MimeMessage mail = Assert.Single(_server.Received);
        Assert.Equal(("Readings are late: Homes", Analyst.Name), (mail.Subject, mail.To.ToString()));
        Assert.Contains("readings end on 24 Mar 2024.", mail.TextBody);
        Assert.Contains($"https://forecast.example/portfolios/{PortfolioId}/monitoring", mail.TextBody);
    }

    [Fact]
    public async Task A_refused_address_is_tried_again_and_the_others_get_the_alert_once()
    {
        string[] names = ["ann@one.example", "busy@one.example", "gone@one.example", "odd@@one.example", "zoe@one.example"];
        _server.Refused["busy@one.example"] = SmtpReplyCode.ServiceUnavailable; // The server then hangs up.
        _server.Refused["gone@one.example"] = SmtpReplyCode.MailboxUnavailable;
        _server.Start();
        await RaiseAlertAsync([.. names.Select(name => Analyst with { Name = name })]);
        IEnumerable<string> reached = _server.Received.Select(mail => mail.To.ToString()).Order(StringComparer.Ordinal);

        await TryTwiceMoreAsync();
        Assert.Equal(["ann@one.example", "zoe@one.example"], reached);

        _server.Refused.TryRemove("busy@one.example", out _);
        await TryTwiceMoreAsync();
        Assert.Equal(["ann@one.example", "busy@one.example", "zoe@one.example"], reached);
    }

    public void Dispose() => _server.Dispose();

    protected override void Configure(IServiceCollection services)
    {
        base.Configure(services);
        services.Configure<SiteSettings>(site => site.PublicUrl = "https://forecast.example/");
        services.Configure<MailSettings>(mail =>
            (mail.Host, mail.Port, mail.Security, mail.From) = (
                "127.0.0.1",
                _server.Port,
                SecureSocketOptions.None,
                "alerts@forecast.example"
            )
        );
    }

    private async Task RaiseAlertAsync(params Caller[] users)
    {
        await using (PlatformDb db = Database.OpenWithoutTenant())
        {
            db.Users.AddRange(
                users.Select(caller => new User
                {
                    TenantId = caller.TenantId,
                    Email = caller.Name,
                    Role = caller.Role,
                })
            );
            await db.SaveChangesAsync(Token);
        }

        await PromoteAsync((await BeginAsync("last-week"))[0]);
        await WaitUntilAsync(Start.PlusDays(4), "07:00");
    }

    // Each time as two portals at once.
    private async Task TryTwiceMoreAsync()
    {
        for (int round = 0; round < 2; round++)
        {
            Clock.Now += AlertMail.RetryAfter;
            await Task.WhenAll(Get<AlertMail>().SendDueAsync(Token), Get<AlertMail>().SendDueAsync(Token));
        }
    }
}
