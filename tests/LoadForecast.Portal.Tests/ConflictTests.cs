using Bunit;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.Quotas;
using LoadForecast.Platform.Tenants;
using LoadForecast.Portal.Admin;
using LoadForecast.Portal.Portfolios;
using LoadForecast.Portal.Runs;
using LoadForecast.Portal.Uploads;
using Microsoft.AspNetCore.Components;

namespace LoadForecast.Portal.Tests;

/// <summary>Each has one page open in two tabs.</summary>
public class ConflictTests : RunPagesTest
{
    [Theory]
    [InlineData("Gate closure", "09:00", "11:00")]
    [InlineData("Holiday region", "GB", "FR")]
    public async Task A_portfolios_setting_replaces_a_colleagues_only_once_that_has_been_shown(
        string label,
        string theirs,
        string mine
    )
    {
        await using BunitContext context = NewContext();
        IRenderedComponent<IComponent> page = await OpenAsync<DataPage>(context, Analyst, PortfolioId);
        async Task<string?> StoredAsync() =>
            (await Get<PortfolioStore>().GetAsync(Analyst, PortfolioId, Token)).Portfolio is var stored
                ? stored.HolidayRegion ?? ClockTime.Write(stored.GateClosure)
                : null;
        await SaveAsync(await OpenAsync<DataPage>(context, Analyst, PortfolioId), label, theirs);

        await SaveAsync(page, label, mine);
        Assert.Contains($"to {theirs}. Nothing of yours was saved.", page.Find(".refusal").TextContent);
        Assert.Equal(theirs, await StoredAsync());

        await SaveAsync(page, label, mine);
        Assert.Equal(mine, await StoredAsync());
    }

    [Fact]
    public async Task Quotas_that_two_admins_set_are_both_kept()
    {
        var root = new Caller(null, "root@platform.example", Role.PlatformAdmin);
        Guid tenant = Analyst.TenantToRead();
        await using BunitContext context = NewContext();
        IRenderedComponent<IComponent> page = await OpenAsync<TenantPage>(context, root, tenant);
        await SaveAsync(await OpenAsync<TenantPage>(context, root, tenant), "Meters", "500");

        await SaveAsync(page, "Users", "5");
        Assert.Contains("meters 500", page.Find(".refusal").TextContent);
        await SaveAsync(page, "Users", "5");

        Assert.Equal(new Quota(Meters: 500, Users: 5), (await Get<TenantDirectory>().GetAsync(root, tenant, Token)).Tenant.Quota);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_portfolio_or_a_run_is_renamed_but_not_over_a_colleagues_name(bool isRun)
    {
        await UploadAsync(Synthetic.Homes(2, 20).ToCsv());
        await IdleAsync();
        Guid run = await StartRunAsync(Horizon.Day, "last-week");
        await IdleAsync();
        await using BunitContext context = NewContext();
        async Task<IRenderedComponent<IComponent>> RenamingAsync()
        {
            var tab = await (
                isRun ? OpenAsync<RunPage>(context, Analyst, run) : OpenAsync<PortfolioPage>(context, Analyst, PortfolioId)
            );
            await PressAsync(tab, "Rename");
            return tab;
        }

        IRenderedComponent<IComponent> page = await RenamingAsync();
        await SaveAsync(await RenamingAsync(), "New name", "Theirs");

        await SaveAsync(page, "New name", " ");
        Assert.Contains("a name of 1 to 100", page.Find(".refusal").TextContent);
        await SaveAsync(page, "New name", "Mine");
        Assert.Contains("to 'Theirs'", page.Find(".refusal").TextContent);
        await SaveAsync(page, "New name", "Mine");
        Assert.Equal("Mine", page.Find("h1").TextContent);
    }

    [Fact]
    public async Task Deleting_what_a_colleague_has_deleted_says_so()
    {
        await using BunitContext context = NewContext();
        IRenderedComponent<IComponent> page = await OpenAsync<PortfolioPage>(context, Analyst, PortfolioId);
        await Get<PortfolioStore>().DeleteAsync(Analyst, PortfolioId, Token);

        await PressAsync(page, "Delete for good");

        Assert.Contains("does not exist", page.Find(".refusal").TextContent);
    }
}
