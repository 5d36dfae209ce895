using LoadForecast.Core;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Platform.Accounts;
using LoadForecast.Platform.Audit;
using LoadForecast.Platform.Keys;
using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.Runs;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using LoadForecast.Platform.Uploads;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Platform.Tests;

public abstract class TenantIsolationTests(Provider provider) : TestPlatform
{
    private static readonly RunRequest Request = new(Horizon.Day, [new EntryRequest("week-mean")]);

    [Fact]
    public void Every_table_is_filtered_by_tenant_unless_it_is_listed_here()
    {
        using PlatformDb db = Open();

        Assert.Equal(
            [
                "AccountLinks",
                "AspNetUserClaims",
                "AspNetUserLogins",
                "AspNetUserTokens",
                "AspNetUsers",
                "CookieKeys",
                "PlatformAuditEntries",
                "Sessions",
                "Tenants",
                "Workers",
            ],
            db.Model.GetEntityTypes()
                .Where(entity => entity.GetDeclaredQueryFilters().Count == 0)
                .Select(entity => entity.GetTableName())
                .Order(StringComparer.Ordinal)
        );
    }

    [Fact]
    public async Task Only_its_own_tenant_sees_a_row()
    {
        await using PlatformDb own = Open(),
            rival = Database.Open(Rival.TenantToRead()),
            none = Database.OpenWithoutTenant();

        Assert.Equal(
            (1, 0, 0),
            (
                await own.Portfolios.CountAsync(Token),
                await rival.Portfolios.CountAsync(Token),
                await none.Portfolios.CountAsync(Token)
            )
        );
        Assert.Equal(0, await rival.Portfolios.ExecuteDeleteAsync(Token));
    }

    [Fact]
    public async Task Only_its_own_tenant_can_save_a_row()
    {
        Portfolio Forged(Guid id, Guid tenant) =>
            new()
            {
                Id = id,
                TenantId = tenant,
                Name = "x",
                NormalisedName = "X",
                TimeZone = "UTC",
                CreatedAt = DateTime.UtcNow,
            };
        async Task SaveAsync(Guid? tenant, Action<PlatformDb> change)
        {
            await using PlatformDb db = tenant is { } id ? Database.Open(id) : Database.OpenWithoutTenant();
            change(db);
            await db.SaveChangesAsync(Token);
        }

        await Assert.ThrowsAsync<InvalidOperationException>(() =>
            SaveAsync(null, db => db.Add(Forged(Guid.NewGuid(), Guid.Empty)))
        );
        await Assert.ThrowsAsync<InvalidOperationException>(() =>
            SaveAsync(Rival.TenantId, db => db.Add(Forged(Guid.NewGuid(), Analyst.TenantToRead())))
        );
        await Assert.ThrowsAsync<InvalidOperationException>(() =>
            SaveAsync(Rival.TenantId, db => db.Portfolios.IgnoreQueryFilters().Single().TenantId = Rival.TenantToRead())
        );
        await Assert.ThrowsAsync<DbUpdateConcurrencyException>(() =>
            SaveAsync(Rival.TenantId, db => db.Remove(Forged(PortfolioId, Rival.TenantToRead())))
        );
        Assert.Equal("Homes", Assert.Single(await Get<PortfolioStore>().ListAsync(Analyst, Token)).Portfolio.Name);
    }

    [Fact]
    public async Task Another_tenants_portfolio_is_not_found()
    {
        await UploadAsync("anything");

        await Assert.ThrowsAsync<NotFoundException>(() => Get<PortfolioStore>().GetAsync(Rival, PortfolioId, Token));
        await Assert.ThrowsAsync<NotFoundException>(() =>
            Get<UploadInbox>().ReceiveAsync(Rival, PortfolioId, UploadKind.Readings, "f", Stream.Null, Token)
        );
        await Assert.ThrowsAsync<NotFoundException>(() => Get<RunLauncher>().StartAsync(Rival, PortfolioId, Request, Token));
        await Assert.ThrowsAsync<NotFoundException>(() =>
            Get<PortfolioStore>().SetHolidayRegionAsync(Rival, PortfolioId, "US", Token)
        );
        await Assert.ThrowsAsync<NotFoundException>(() =>
            Get<PortfolioStore>().SetGateClosureAsync(Rival, PortfolioId, TimeOnly.MinValue, Token)
        );
        Assert.Empty(await Get<UploadInbox>().ListAsync(Rival, PortfolioId, Token));
    }

    [Theory]
    [InlineData(Role.Viewer)]
    [InlineData(Role.AccountManager)]
    public async Task Some_roles_read_but_do_not_change(Role role)
    {
        Caller reader = Analyst with { Role = role };

        Assert.Single(await Get<PortfolioStore>().ListAsync(reader, Token));
        await Assert.ThrowsAsync<ForbiddenException>(() =>
            Get<PortfolioStore>().CreateAsync(reader, "More", "UTC", null, false, Token)
        );
        await Assert.ThrowsAsync<ForbiddenException>(() =>
            Get<UploadInbox>().ReceiveAsync(reader, PortfolioId, UploadKind.Readings, "f", Stream.Null, Token)
        );
        await Assert.ThrowsAsync<ForbiddenException>(() =>
            Get<PortfolioStore>().SetHolidayRegionAsync(reader, PortfolioId, "US", Token)
        );
        await Assert.ThrowsAsync<ForbiddenException>(() =>
            Get<PortfolioStore>().SetGateClosureAsync(reader, PortfolioId, TimeOnly.MinValue, Token)
        );
        await Assert.ThrowsAsync<ForbiddenException>(() => Get<RunLauncher>().StartAsync(reader, PortfolioId, Request, Token));
        await Assert.ThrowsAsync<ForbiddenException>(() => Get<RunLauncher>().CancelAsync(reader, Guid.NewGuid(), Token));
    }

    [Fact]
    public async Task A_platform_admin_sees_tenants_and_no_data_and_a_tenant_admin_the_reverse()
    {
        var admin = new Caller(null, "platform", Role.PlatformAdmin);

        Assert.Equal(2, (await Get<TenantDirectory>().ListAsync(admin, "", 1, Token)).Items.Count);
        await Assert.ThrowsAsync<ForbiddenException>(() => Get<PortfolioStore>().GetAsync(admin, PortfolioId, Token));
        await Assert.ThrowsAsync<ForbiddenException>(() => Get<TenantDirectory>().ListAsync(Rival, "", 1, Token));
    }

    [Fact]
    public async Task A_portfolios_name_is_unique_within_its_tenant_only()
    {
        await Get<PortfolioStore>().CreateAsync(Rival, "Homes", "UTC", null, false, Token);

        Assert.Contains(
            "already a portfolio",
            (
                await Assert.ThrowsAsync<InputException>(() =>
                    Get<PortfolioStore>().CreateAsync(Analyst, " homes ", "UTC", null, false, Token)
                )
            ).Message
        );
    }

    [Fact]
    public async Task A_key_stops_being_found_when_it_expires()
    {
        (ApiKey row, string key) = await Get<KeyRing>().CreateAsync(Rival, "Short", Role.Viewer, days: 1, Token);
        Assert.Equal((Rival.TenantId, Role.Viewer), ((await Get<KeyRing>().FindAsync(key, Token))?.TenantId, row.Role));

        await using PlatformDb db = Database.Open(Rival.TenantToRead());
        await db.ApiKeys.ExecuteUpdateAsync(
            set => set.SetProperty(each => each.ExpiresAt, row.ExpiresAt!.Value.AddDays(-1)),
            Token
        );

        Assert.Null(await Get<KeyRing>().FindAsync(key, Token));
    }

    [Fact]
    public async Task What_only_admins_may_do_is_refused_behind_the_pages_too()
    {
        (TenantDirectory tenants, Guid own) = (Get<TenantDirectory>(), Rival.TenantToRead());
        Func<Task>[] steps =
        [
            () => tenants.CreateAsync(Rival, "More", Token),
            () => tenants.GetAsync(Rival, own, Token),
            () => tenants.SetQuotaAsync(Rival, own, new(), Token),
            () => tenants.SetSuspendedAsync(Rival, own, false, Token),
            () => tenants.DeleteAsync(Rival, own, Rival.Name, Token),
            () => tenants.InviteFirstAdminAsync(Rival, Analyst.TenantToRead(), "a@b.example", Token),
            () => Get<Staff>().RequireTwoFactorAsync(Analyst, false, Token),
            () => Get<Staff>().ResetTwoFactorAsync(Analyst, Guid.NewGuid(), Token),
            () => Get<PasswordResets>().SendAsync(Analyst, Guid.NewGuid(), Token),
        ];

        await Assert.AllAsync(steps, step => Assert.ThrowsAsync<ForbiddenException>(step));
    }

    [Fact]
    public async Task No_admin_reaches_the_users_of_another_tenant()
    {
        await using PlatformDb db = Open();
        Guid id = db.Add(new User { TenantId = Analyst.TenantId, Email = Analyst.Name }).Entity.Id;
        await db.SaveChangesAsync(Token);

        foreach (Caller admin in new[] { Rival, new Caller(null, "platform", Role.PlatformAdmin) })
        {
            Assert.Empty(await Get<Staff>().ListAsync(admin, Token));
            await Assert.ThrowsAsync<NotFoundException>(() =>
                Get<Staff>().ChangeAsync(admin, id, new(IsDisabled: true), null, Token)
            );
            await Assert.ThrowsAsync<NotFoundException>(() => Get<Staff>().ResetTwoFactorAsync(admin, id, Token));
            await Assert.ThrowsAsync<NotFoundException>(() => Get<PasswordResets>().SendAsync(admin, id, Token));
        }
    }

    [Fact]
    public async Task The_platforms_audit_log_shows_only_its_own_steps_and_no_log_can_be_changed()
    {
        var admin = new Caller(null, "platform", Role.PlatformAdmin);
        await UploadAsync("anything");
        await Get<TenantDirectory>().SetSuspendedAsync(admin, Rival.TenantToRead(), true, Token);
        await Get<AuditTrail>().RecordAsync(admin, AuditTopic.SignIns, "=Signed in.");
        async Task<IEnumerable<string>> FoundAsync(Caller caller, AuditQuery query) =>
            (await Get<AuditLog>().SearchAsync(caller, query, 1, Token)).Items.Select(line => line.Text);
        using var csv = new MemoryStream();
        await Get<AuditLog>().Export(admin, new("signed")).WriteAsync(csv, Token);

        Assert.Equal(["=Signed in.", $"Suspended {Rival.Name}."], await FoundAsync(admin, new()));
        Assert.Equal([$"Suspended {Rival.Name}."], await FoundAsync(Rival, new("PLATFORM", AuditTopic.Tenant)));
        Assert.Empty(await FoundAsync(Rival, new(To: new DateOnly(2020, 1, 1))));
        Assert.EndsWith("Z,platform,sign-ins,,'=Signed in.\n", System.Text.Encoding.UTF8.GetString(csv.ToArray()));
        await using PlatformDb db = Open();
        db.RemoveRange(db.AuditEntries);
        await Assert.ThrowsAsync<InvalidOperationException>(() => db.SaveChangesAsync(Token));
    }

    protected override Provider Provider => provider;

    public sealed class OnSqlite() : TenantIsolationTests(Provider.Sqlite);

    public sealed class OnPostgreSql() : TenantIsolationTests(Provider.PostgreSql);

    public sealed class OnSqlServer() : TenantIsolationTests(Provider.SqlServer);
}
