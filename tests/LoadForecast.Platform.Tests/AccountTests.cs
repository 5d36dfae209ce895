using LoadForecast.Core;
using LoadForecast.Platform.Accounts;
using LoadForecast.Platform.Mail;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Options;

namespace LoadForecast.Platform.Tests;

public sealed class AccountTests : TestPlatform, IDisposable
{
    private static readonly Caller Root = new(null, "root@platform.example", Role.PlatformAdmin);

    private readonly MailServer _mail = new();

    [Fact]
    public async Task A_link_that_cannot_be_mailed_leaves_the_earlier_one_and_one_that_can_replaces_it_in_a_full_tenant()
    {
        _mail.Start();
        Guid bob = await AddUserAsync(Rival, "bob@two.example");
        await Get<TenantDirectory>().SetQuotaAsync(Root, Rival.TenantToRead(), new() { Users = 2 }, Token);
        foreach (
            Func<Task<SentLink>> send in new Func<Task<SentLink>>[]
            {
                () => Get<Invitations>().InviteAsync(Rival, "ann@two.example", Role.Viewer, Token),
                () => Get<PasswordResets>().SendAsync(Rival, bob, Token),
            }
        )
        {
            SentLink first = await send();
            await using PlatformDb db = Open();
            IQueryable<Guid> links = db.AccountLinks.Where(link => link.Email == first.Email).Select(link => link.Id);

            Get<IOptions<MailSettings>>().Value.Port = RunningServer.FreePort();
            await Assert.ThrowsAsync<InputException>(send);
            Assert.Equal(first.Id, await links.SingleAsync(Token));

            Get<IOptions<MailSettings>>().Value.Port = _mail.Port;
            Assert.Equal((await send()).Id, await links.SingleAsync(Token));
        }
    }

    [Fact]
    public async Task Each_enabled_user_of_a_deleted_tenant_gets_a_mail_of_their_own_once()
    {
        _mail.Start();
        await AddUserAsync(Rival, "ann@two.example");
        await AddUserAsync(Rival, "bob@two.example");
        await AddUserAsync(Rival, "gone@two.example", isDisabled: true);
        await AddUserAsync(Analyst, "cat@one.example");

        await Get<TenantDirectory>().DeleteAsync(Root, Rival.TenantToRead(), Rival.Name, Token);
        await Get<TenantRemoval>().RunAsync(Token);
        await Get<TenantRemoval>().RunAsync(Token);

        Assert.Equal(["ann@two.example", "bob@two.example"], _mail.Received.Select(mail => $"{mail.To}").Order());
        Assert.All(_mail.Received, mail => Assert.Equal($"{Rival.Name} has been deleted from LoadForecast", mail.Subject));
    }

    [Fact]
    public async Task A_change_to_a_user_is_refused_if_a_colleague_has_changed_them_meanwhile()
    {
        Guid id = await AddUserAsync(Rival, "ann@two.example");
        Stamp seen = (await Get<Staff>().ListAsync(Rival, Token))[0].Stamp();
        await Get<Staff>().ChangeAsync(Rival, id, new(Role.Analyst), seen, Token);

        await Assert.ThrowsAsync<ConflictException>(() =>
            Get<Staff>().ChangeAsync(Rival, id, new(Role.AccountManager), seen, Token)
        );
    }

    public void Dispose() => _mail.Dispose();

    protected override void Configure(IServiceCollection services) =>
        services.Configure<MailSettings>(mail =>
            (mail.Host, mail.Port, mail.Security, mail.From) = (
                "127.0.0.1",
                _mail.Port,
                MailKit.Security.SecureSocketOptions.None,
                "portal@forecast.example"
            )
        );

    private async Task<Guid> AddUserAsync(Caller colleague, string email, bool isDisabled = false)
    {
        await using PlatformDb db = Open();
        User user = db.Add(
            new User
            {
                UserName = email,
                Email = email,
                TenantId = colleague.TenantId,
                IsDisabled = isDisabled,
            }
        ).Entity;
        await db.SaveChangesAsync(Token);
        return user.Id;
    }
}
