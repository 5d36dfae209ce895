using Bunit;
using LoadForecast.Platform.Erasures;
using LoadForecast.Platform.Tenants;
using LoadForecast.Portal.Admin;
using Microsoft.AspNetCore.Components;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace LoadForecast.Portal.Tests;

public class AdminPageTests : RunPagesTest
{
    private static readonly Caller PlatformAdmin = new(null, "root@platform.example", Role.PlatformAdmin);

    [Fact]
    public async Task A_tenants_page_says_who_is_invited_or_why_nobody_can_be()
    {
        TenantDirectory tenants = Get<TenantDirectory>();
        Guid fresh = await tenants.CreateAsync(PlatformAdmin, "Fresh", Token);
        await tenants.InviteFirstAdminAsync(PlatformAdmin, fresh, "ann@fresh.example", Token);
        (Guid keyed, _) = await tenants.CreateWithKeyAsync("Keyed", Token);
        await using BunitContext context = NewContext();

        IRenderedComponent<IComponent> invited = await OpenAsync<TenantPage>(context, PlatformAdmin, fresh),
            closed = await OpenAsync<TenantPage>(context, PlatformAdmin, keyed);

        Assert.Equal("Admin invited", invited.Find(".badge").TextContent);
        Assert.Contains("ann@fresh.example is invited until", invited.Find("[aria-label='First admin']").TextContent);
        Assert.Contains("Whoever has the key invites its first admin", closed.Markup);
    }

    [Theory]
    [InlineData(HealthStatus.Healthy, false)]
    [InlineData(HealthStatus.Degraded, true)]
    public async Task The_operations_page_warns_when_the_broker_is_away(HealthStatus broker, bool warns)
    {
        await using BunitContext context = NewContext();
        context.Services.AddHealthChecks().AddCheck(OperationsPage.BrokerCheck, () => new HealthCheckResult(broker));

        IRenderedComponent<IComponent> page = await OpenAsync<OperationsPage>(context, PlatformAdmin, default);

        Assert.Equal(warns, page.Markup.Contains("cannot reach RabbitMQ"));
    }

    [Fact]
    public async Task An_erasure_names_the_file_that_brought_the_meter_and_says_when_the_uploads_are_clear()
    {
        Caller admin = Analyst with { Role = Role.TenantAdmin };
        await UploadAsync(Synthetic.Hourly(48, ("a", _ => 1)).ToCsv());
        await UploadAsync(Synthetic.Hourly(48, ("b", _ => 1)).ToCsv());
        await IdleAsync();
        await Get<MeterEraser>().EraseAsync(admin, PortfolioId, "a", Token);
        await IdleAsync();
        await using BunitContext context = NewContext();

        IRenderedComponent<IComponent> page = await OpenAsync<OwnDataPage>(context, admin, default);

        Assert.Matches(
            @"gone from all earlier uploads\.\s+It came in 1 file: upload\.csv\.",
            page.Find("[aria-label='Erased meters']").TextContent
        );
    }
}
